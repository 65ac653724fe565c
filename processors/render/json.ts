import { z } from 'zod';
import { defineRenderer } from '../../schemas/define.js';

/** A whole string, so that what is inside it is passed over; an empty container; or a piece of punctuation. */
const STRUCTURE = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\}|\[\]|[{}[\],:]/g;

/** Lays out compact JSON as it stands, so that numbers, key order and escapes stay exactly as they are. */
function indented(compact: string, margin: string): string {
  let newline = `\n${margin}`;
  return compact.replace(STRUCTURE, (token) => {
    if (token.length > 1) return token;
    if (token === ':') return ': ';
    if (token === ',') return token + newline;
    if (token === '{' || token === '[') return token + (newline += '  ');
    return (newline = newline.slice(0, -2)) + token;
  });
}

export const jsonRenderer = defineRenderer({
  kind: 'json',
  summary: 'Writes the mapped record as JSON, and several as an array.',
  options: z.strictObject({
    pretty: z.boolean().default(true).describe('Indent by two spaces. If false, the output is one line.'),
  }),
  create: ({ pretty }) => ({
    contentType: 'application/json',
    extension: 'json',
    one: (mapped) => `${pretty ? indented(mapped, '') : mapped}\n`,
    *many(records) {
      let before = '[';
      for (const mapped of records) {
        yield pretty ? `${before}\n  ${indented(mapped, '  ')}` : before + mapped;
        before = ',';
      }
      if (before === '[') yield '[]\n';
      else yield pretty ? '\n]\n' : ']\n';
    },
  }),
});
