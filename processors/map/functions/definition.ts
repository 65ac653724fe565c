import type { SourceNode } from '../../../schemas/record.js';
import type { Decimal } from '../decimal.js';
import type { Plain, Run, Value, Values } from '../runtime/value.js';

/** What an argument is converted to. */
interface Argument {
  text: string;
  number: Decimal;
  integer: number;
  boolean: boolean;
  /** One value, as it is. */
  plain: Plain;
  /** One value or container, as it is. */
  any: Exclude<Value, undefined>;
  /** Every match. */
  list: readonly SourceNode[];
}

interface Result {
  text: string | undefined;
  number: Decimal | undefined;
  boolean: boolean | undefined;
  any: Value;
  list: Values;
}

export interface Parameter {
  readonly name: string;
  readonly type: keyof Argument;
  /** It may be left out, or be empty. Otherwise, an empty argument makes the result empty without a call. */
  readonly optional?: boolean;
  /** It must be given, but may be empty. */
  readonly takesEmpty?: boolean;
  /**
   * It is worked out for each item of the `list` parameter before it, with the item as the current node, and is
   * handed over as an array. Left out, it is the item itself. With `varies` it must depend on the item.
   */
  readonly perItem?: true | 'varies';
  /**
   * Turns a value into what the function works with. A fixed text or integer is prepared once, with no run, as the
   * mapping is compiled, and a fault is then a config mistake.
   */
  readonly prepare?: (value: never, run: Run) => unknown;
}

type Prepared<P extends Parameter> = P extends { prepare: (...args: never) => infer T } ? T : Argument[P['type']];

type Given<P extends Parameter> = P extends { perItem: true | 'varies' }
  ? readonly (Prepared<P> | undefined)[]
  : P extends { optional: true } | { takesEmpty: true }
    ? Prepared<P> | undefined
    : Prepared<P>;

interface Declaration<Parameters, Returns> {
  readonly name: string;
  /** One sentence for the reference. */
  readonly summary: string;
  readonly parameters: Parameters;
  readonly returns: Returns;
}

export interface MappingFunction extends Declaration<readonly Parameter[], keyof Result> {
  /** `choice` is for `if` alone, whose branches the compiler must leave unevaluated. */
  readonly implementation: ((...args: never) => Values) | 'choice';
}

/** Declares a function. Its implementation gets the converted arguments and then the run, and may call `fail`. */
export function defineFunction<const Parameters extends readonly Parameter[], Returns extends keyof Result>(
  definition: Declaration<Parameters, Returns> & {
    readonly implementation: NoInfer<
      (...args: [...{ [Index in keyof Parameters]: Given<Parameters[Index]> }, Run]) => Result[Returns]
    >;
  },
): MappingFunction {
  return definition;
}

/** As the reference and messages show it: `round(number, places?)`. */
export function signatureOf({ name, parameters }: MappingFunction): string {
  return `${name}(${parameters.map((parameter) => parameter.name + (parameter.optional ? '?' : '')).join(', ')})`;
}
