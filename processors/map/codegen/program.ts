import type { Rejection } from '../../../schemas/fault.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { MappingFunction } from '../functions/definition.js';
import { type FieldPath, locate } from '../runtime/locate.js';
import { Run } from '../runtime/value.js';
import type { Vocabulary } from '../../../schemas/vocabulary.js';
import type { Origin } from './operand.js';

export type Compiled = (record: ParsedRecord) => string | undefined | Rejection;

/**
 * The JavaScript function that a mapping becomes, as it is being written. Config text enters it only through
 * {@link literal} and {@link Program.bind}. Its code may read `run` and `root`.
 *
 * It is all statements in one function, with no closures. What it is working on is noted in plain local variables,
 * which cost next to nothing, and which only its `catch` reads.
 */
export class Program {
  private readonly lines: string[] = [];
  private readonly constants = new Map<unknown, string>();
  private names = 0;
  private counters = 0;

  constructor(
    readonly functions: ReadonlyMap<string, MappingFunction>,
    readonly vocabulary: Vocabulary | undefined,
  ) {}

  /** A fresh variable or label. */
  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  /** The name under which the code sees a value. */
  bind(value: unknown): string {
    const name = this.constants.get(value) ?? this.name('$');
    this.constants.set(value, name);
    return name;
  }

  call(implementation: (...args: never) => unknown, ...args: (string | number)[]): string {
    return `${this.bind(implementation)}(${args.join(', ')})`;
  }

  emit(statement: string): void {
    this.lines.push(statement);
  }

  /** Declares a variable, and gives its name. */
  declare(initial = 'undefined'): string {
    const name = this.name('v');
    this.emit(`let ${name} = ${initial};`);
    return name;
  }

  block(head: string, body: () => void): void {
    this.emit(`${head} {`);
    body();
    this.emit('}');
  }

  /** Notes where the value comes from that the next statement may refuse. */
  blame({ node, positions }: Origin): void {
    this.emit(`blamed = ${node}; blamedAt = ${positions};`);
  }

  enter(field: FieldPath): void {
    this.emit(`field = ${this.bind(field)};`);
  }

  /** The variable that holds the position in the target array at that depth. */
  counter(depth: number): string {
    this.counters = Math.max(this.counters, depth + 1);
    return `item${depth}`;
  }

  finish(): Compiled {
    const counters = Array.from({ length: this.counters }, (_, depth) => this.counter(depth));
    const start = `const run = new ${this.bind(Run)}(record), root = record.root();`;
    const rescue = this.call(locate, 'error', 'blamed', 'blamedAt', 'field', `[${counters.join(', ')}]`);
    const source = [
      '"use strict";',
      ...[...this.constants.values()].map((name, index) => `const ${name} = constants[${index}];`),
      'return function mapping(record) {',
      start,
      `let ${['blamed', 'blamedAt', 'field', ...counters].join(', ')};`,
      'try {',
      ...this.lines,
      `} catch (error) { return ${rescue}; }`,
      '};',
    ];
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler's purpose
    const create = new Function('constants', source.join('\n')) as (constants: unknown[]) => Compiled;
    return create([...this.constants.keys()]);
  }
}

export function literal(text: string): string {
  return JSON.stringify(text);
}
