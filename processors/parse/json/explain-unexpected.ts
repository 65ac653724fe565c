import { type Fault, type Place, quote } from '../../../schemas/fault.js';

export const CUT_OFF = 'It may have been cut off.';

/** What people type or paste that is not JSON, by the text at which reading stops. */
const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^(?:\/[/*]|#)/, 'JSON has no comments. Remove it.'],
  [/^['‘’“”„]/, 'JSON takes only straight double quotes: ".'],
  [/^[\u00a0\u2000-\u200b\u202f\ufeff]/, 'This is a no-break or invisible space. Type a plain one, or remove it.'],
  [/^```/, 'This is a Markdown fence. Remove it, and its twin.'],
  [/^(?:True|False|None|TRUE|FALSE|NULL|NaN|Infinity|undefined)\b/, 'JSON’s only words are true, false and null.'],
];

/** The fault of JSON that goes on with `rest` where `what` should follow. */
export function explainUnexpected(what: string, rest: string, place: Place, otherHint?: string): Fault {
  const code = 'malformed-json';
  if (rest === '') return { code, message: `the JSON ends where ${what} should follow`, place, hint: CUT_OFF };
  const found = /^(?:\\?\w+|.)/su.exec(rest)?.[0] ?? '';
  const isAfterComma = /^(?:a key.*\}|a value\])$/.test(what + found);
  const hint = isAfterComma
    ? 'JSON allows no comma after the last item.'
    : (SLIPS.find(([pattern]) => pattern.test(rest))?.[1] ?? otherHint);
  return { code, message: `expected ${what}, but found ${quote(found)}`, place, ...(hint !== undefined && { hint }) };
}
