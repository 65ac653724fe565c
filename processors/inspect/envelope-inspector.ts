import { z } from 'zod';
import { ConfigError } from '../../schemas/config-error.js';
import { quote } from '../../schemas/fault.js';
import { textOption } from '../../schemas/options.js';
import type { Inspector } from '../../schemas/processor.js';
import type { Envelope, Format } from '../../schemas/record.js';

const FIELDS = ['type', 'version', 'release', 'agency', 'sender', 'receiver'] as const;
export type EnvelopeField = (typeof FIELDS)[number];
export type EnvelopeOptions = Partial<Record<EnvelopeField, string | string[] | undefined>>;

/** One value or a list of them. `*` stands for any text. */
export function allowedValues(description: string): z.ZodType<string | string[] | undefined> {
  return z
    .union([textOption, z.array(textOption).min(1)], { error: 'expected a value, or a list of values' })
    .optional()
    .describe(description);
}

/** The ways in which a field of an envelope may be written in a profile. */
export type Spellings = (envelope: Envelope, field: EnvelopeField) => readonly string[];

const asSent: Spellings = (envelope, field) => [envelope[field]];

export function envelopeInspector(format: Format, options: EnvelopeOptions, spellings: Spellings = asSent): Inspector {
  const tests = FIELDS.flatMap((field) => {
    const option = options[field];
    if (option === undefined) return [];
    const values = valuesOf(field, option);
    const patterns = values.map((value) => value.split('*'));
    const accepts = (text: string): boolean => patterns.some((pieces) => fits(text, pieces));
    return [{ field, accepts, wanted: values.map(quote).join(' or ') }];
  });
  return {
    mismatch({ format: found, envelope }) {
      if (found !== format) return `format is ${found ?? 'unknown'}, not ${format}`;
      for (const { field, accepts, wanted } of tests) {
        if (!envelope) return `${field} is unknown, not ${wanted}`;
        if (!spellings(envelope, field).some(accepts)) return `${field} is ${quote(envelope[field])}, not ${wanted}`;
      }
      return undefined;
    },
  };
}

function valuesOf(field: EnvelopeField, option: string | string[]): string[] {
  return [option].flat().flatMap((value, index) => {
    const values = (field === 'release' ? value.split(';').filter((each) => each.trim()) : [value]).map((each) =>
      each.trim(),
    );
    if (values.some((each) => /^regex:|@partner:.*@/.test(each))) {
      const path = Array.isArray(option) ? [field, index] : [field];
      const message = '"regex:" and "@partner:…@" are not supported';
      throw new ConfigError([{ path, message, hint: 'list the values, or use * as a wildcard' }]);
    }
    return values.length > 0 ? values : [''];
  });
}

/** Whether the text is these pieces with anything between them. Unlike a regular expression, it never backtracks. */
function fits(text: string, pieces: readonly string[]): boolean {
  const [first = ''] = pieces;
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.slice(at).endsWith(pieces.at(-1) ?? '');
}
