import type { Format } from '../../schemas/record.js';
import type { StructureNode } from '../../schemas/structure.js';
import { NumberText, type Scalar } from '../../schemas/tree.js';
import { compileValueCheck } from './check/values.js';
import { isPositional } from './record-tree.js';

type Typing = Pick<StructureNode, 'type' | 'pattern'>;

interface Candidate {
  readonly typing: Typing;
  readonly fits: (value: Scalar) => boolean;
}

/** Names of things that are often all digits, and then one day are not. */
const LABEL =
  /(?:id|no|nr|num|number|nummer|code|key|ref|reference|sku|ean|gln|gtin|zip|plz|zone|phone|fax|version)$|^\d+$|post|codice|numero|account|serial/i;

function dated(type: 'date' | 'time' | 'timestamp', look: RegExp, pattern?: string): Candidate {
  const typing = pattern === undefined ? { type } : { type, pattern };
  let check: ReturnType<typeof compileValueCheck>;
  return {
    typing,
    fits: (value) =>
      typeof value === 'string' && look.test(value) && !(check ??= compileValueCheck({ name: '', ...typing }))?.(value),
  };
}

/** A date is recognised only if no other of these reads every value too. */
const DATES: readonly Candidate[] = [
  dated('date', /^\d{4}-/),
  dated('time', /^\d\d:/),
  dated('timestamp', /^\d{4}-/),
  dated('date', /^\d\d?\.\d\d?\.\d{4}$/, 'd.M.yyyy'),
  dated('date', /^\d\d?\/\d\d?\/\d{4}$/, 'd/M/yyyy'),
  dated('date', /^\d\d?\/\d\d?\/\d{4}$/, 'M/d/yyyy'),
  dated('date', /^\d{4}\//, 'yyyy/MM/dd'),
  dated('timestamp', /^\d{4}-/, 'yyyy-MM-dd HH:mm:ss'),
  dated('timestamp', /^\d{4}-/, 'yyyy-MM-dd HH:mm:ss.SSS'),
  dated('timestamp', /^\d{4}-\S+ \S+[+-]\d{4}$/, 'yyyy-MM-dd HH:mm:ssZ'),
  dated('timestamp', /^\d{14}[+-]\d{4}$/, 'yyyyMMddHHmmssZ'),
  dated('timestamp', /^\d\d\./, 'dd.MM.yyyy HH:mm:ss'),
];

/** A whole number is `decimal` too, since the next price or quantity may have a fraction. */
const JSON_NUMBER: Candidate = { typing: { type: 'decimal' }, fits: (value) => value instanceof NumberText };
const JSON_BOOLEAN: Candidate = { typing: { type: 'boolean' }, fits: (value) => typeof value === 'boolean' };
/** With a leading zero, or many digits and no fraction, it is more likely a code. */
const NUMBER: Candidate = {
  typing: { type: 'decimal' },
  fits: (value) => typeof value === 'string' && /^-?(?:0|[1-9]\d{0,6}|(?:0|[1-9]\d*)\.\d+)$/.test(value),
};
const BOOLEAN: Candidate = { typing: { type: 'boolean' }, fits: (value) => value === 'true' || value === 'false' };

/** Narrows down the type of a node, value by value. */
export class TypeGuess {
  private candidates: readonly Candidate[];

  constructor(name: string, format: Format) {
    // What an EDI element holds depends on the qualifier beside it.
    if (isPositional(format)) this.candidates = [];
    else if (format === 'json') this.candidates = [JSON_NUMBER, JSON_BOOLEAN, ...DATES];
    else this.candidates = [...(LABEL.test(name) ? [] : [NUMBER]), BOOLEAN, ...DATES];
  }

  see(value: Scalar): void {
    if (this.candidates.length > 0) this.candidates = this.candidates.filter(({ fits }) => fits(value));
  }

  result(): Typing {
    const [only, other] = this.candidates;
    return only && !other ? only.typing : { type: 'text' };
  }
}
