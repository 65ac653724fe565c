import { z } from 'zod';
import { defineRenderer } from '../../schemas/define.js';

/** Lays out compact JSON as it stands, so that numbers, key order and escapes stay exactly as they are. */
function indented(compact: string, margin: string): string {
  let newline = `\n${margin}`;
  let text = '';
  let copied = 0;
  const insert = (offset: number, blanks: string): void => {
    text += compact.slice(copied, offset) + blanks;
    copied = offset;
  };
  for (let at = 0; at < compact.length; at++) {
    const character = compact[at];
    if (character === '"') at = closingQuote(compact, at);
    else if (character === ':') insert(at + 1, ' ');
    else if (character === ',') insert(at + 1, newline);
    else if (character === '}' || character === ']') insert(at, (newline = newline.slice(0, -2)));
    else if (character === '{' || character === '[') {
      if (compact[at + 1] === '}' || compact[at + 1] === ']') at++;
      else insert(at + 1, (newline += '  '));
    }
  }
  return text + compact.slice(copied);
}

function closingQuote(json: string, opening: number): number {
  let at = opening + 1;
  while (at < json.length && json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at;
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
