import { z } from 'zod';
import type { BuildContext } from '../../schemas/component.js';
import { ConfigError, type ConfigPath, suggest } from '../../schemas/config-error.js';
import { quote } from '../../schemas/fault.js';
import { textOption } from '../../schemas/options.js';
import type { Candidate, Inspector } from '../../schemas/processor.js';
import type { Envelope, Format } from '../../schemas/record.js';
import { compileWildcard, REGEX_PREFIX, type TextTest } from '../patterns/wildcard.js';
import { type Mismatch, otherFormat } from './document.js';
import { itemsOf } from './one-or-more.js';

export type EnvelopeOptions = Readonly<Record<string, string | string[] | undefined>>;

export interface Message extends Candidate {
  /** In Tradacoms, the type of the header message that this one follows, or is. */
  readonly fileHeader?: string | undefined;
}

/** The ways in which a field may be written in a profile. The first is how it was sent. */
export type Spellings = (envelope: Envelope, message: Message) => readonly string[];

const PLAIN_FIELDS = ['type', 'version', 'release', 'agency', 'sender', 'receiver'] as const;

export const VALUES_SUMMARY = 'Each key takes a value or a list, with *, regex: and @partner:KIND@.';

export function allowedValues(description: string): z.ZodType<string | string[] | undefined> {
  return z
    .union([textOption, z.array(textOption).min(1)], { error: 'expected a value, or a list of values' })
    .optional()
    .describe(description);
}

/** `true` or `false`, as the text that an envelope's details hold. */
export function flag(description: string): z.ZodType<string | undefined> {
  return z.boolean().transform(String).optional().describe(description);
}

interface FieldTest {
  readonly field: string;
  readonly spellings: Spellings;
  readonly accepts: TextTest;
  readonly wanted: string;
}

/** Compares the fields of each message's envelope, and its details, by name. */
export class EnvelopeInspector implements Inspector {
  private readonly tests: readonly FieldTest[];

  constructor(
    readonly format: Format,
    options: EnvelopeOptions,
    context: BuildContext,
    spellings: Readonly<Record<string, Spellings>> = {},
  ) {
    this.tests = Object.entries(options).flatMap(([field, option]) => {
      const values = itemsOf(option, field).flatMap(([value, path]) =>
        alternatives(field, value).map((text) => ({ text, accepts: compileValue(text, path, context) })),
      );
      if (values.length === 0) return [];
      return {
        field,
        spellings: spellings[field] ?? asSent(field),
        accepts: (text: string) => values.some(({ accepts }) => accepts(text)),
        wanted: values.map(({ text }) => quote(text)).join(' or '),
      };
    });
  }

  mismatch(message: Message): Mismatch {
    const { format, envelope } = message;
    if (format !== this.format) return otherFormat(format, this.format);
    for (const { field, spellings, accepts, wanted } of this.tests) {
      if (!envelope) return `${field} is unknown, not ${wanted}`;
      const found = spellings(envelope, message);
      if (!found.some(accepts)) return `${field} is ${quote(found[0] ?? '')}, not ${wanted}`;
    }
    return undefined;
  }
}

function asSent(field: string): Spellings {
  const plain = PLAIN_FIELDS.find((name) => name === field);
  return plain ? (envelope) => [envelope[plain]] : (envelope) => [envelope.details?.[field] ?? ''];
}

function alternatives(field: string, value: string): string[] {
  const text = value.trim();
  if (field !== 'release' || text.startsWith(REGEX_PREFIX)) return [text];
  const releases = text.split(';').flatMap((release) => release.trim() || []);
  return releases.length > 0 ? releases : [''];
}

function compileValue(value: string, path: ConfigPath, { partners = [] }: BuildContext): TextTest {
  if (!/@partner:/i.test(value)) return compileWildcard(value, path);
  const kind = /^@partner:([^@]+)@$/.exec(value)?.[1];
  if (kind === undefined) {
    const hint = 'write "@partner:ILN@"; for several values, use a list';
    throw new ConfigError([{ path, message: 'a partner’s id must be the whole value', hint }]);
  }
  const ids = new Set(partners.flatMap((partner) => (Object.hasOwn(partner.ids, kind) ? partner.ids[kind] : [])));
  if (ids.size === 0) {
    const kinds = [...new Set(partners.flatMap((partner) => Object.keys(partner.ids)))];
    const hint = suggest(kind, kinds) ?? `add one to creel.yaml: partners: [{ name: acme, ids: { ${kind}: … } }]`;
    throw new ConfigError([{ path, message: `no partner of this source has an id of the kind ${quote(kind)}`, hint }]);
  }
  return (text) => ids.has(text);
}
