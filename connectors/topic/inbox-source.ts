import { z } from 'zod';
import { itemsOf, oneOrMore } from '../../processors/inspect/one-or-more.js';
import { inspectors } from '../../processors/inspect/registry.js';
import { compileGlob } from '../../processors/patterns/wildcard.js';
import { buildComponent } from '../../schemas/build-component.js';
import { checkOptions, isMap } from '../../schemas/check-options.js';
import { ConfigError, suggest } from '../../schemas/config-error.js';
import type { InboxSource } from '../../schemas/connector.js';
import { defineSource } from '../../schemas/define.js';
import { quote } from '../../schemas/fault.js';
import { textOption } from '../../schemas/options.js';
import type { Partner } from '../../schemas/partner.js';

const texts = oneOrMore(textOption).optional();

const ruleOptions = z.strictObject({
  fileName: texts.describe('A pattern for the file’s name, or a list: a glob in any case, or "regex:" and a pattern.'),
  priority: z.int().min(1).max(9).default(5).describe('Sources with 1 are asked first, and those with 9 last.'),
  partners: texts.describe('The partners whose ids @partner:KIND@ stands for. By default, all.'),
});

/** The keys that may stand beside an inspector. */
export const INBOX_KEYS: readonly string[] = Object.keys(ruleOptions.shape);

export const inboxSource = defineSource({
  kind: 'inbox',
  summary: 'Takes what reaches the inbound topic or the inbox folder, if its inspector accepts it.',
  options: z.unknown().describe('One inspector, such as `edifact: { type: ORDERS }`, and any of its further keys.'),
  async create(value, context) {
    const registry = [...inspectors, ...(context.inspectors ?? [])];
    const [chosen, beside] = separate(
      value,
      registry.map(({ kind }) => kind),
    );
    const options = checkOptions(ruleOptions, beside);
    const { partners = [] } = context;
    const listed = options.partners === undefined ? partners : listedPartners(options.partners, partners, chosen);
    const inspector = await buildComponent('inspector', registry, chosen, { ...context, partners: listed });
    const written = isMap(chosen) ? chosen : { [String(chosen)]: {} };
    return {
      kind: 'inbox',
      inspector,
      inspectorKind: Object.keys(written)[0] ?? '',
      priority: options.priority,
      fileName: fileNameTest(options.fileName),
      partners,
      signature: JSON.stringify(canonical({ ...written, ...options })),
    };
  },
});

/** Parts the inspector from the other keys. One that is a misspelling of those is left for their schema to report. */
function separate(value: unknown, kinds: readonly string[]): [inspector: unknown, beside: object] {
  if (!isMap(value)) return [value, {}];
  const isBeside = (key: string): boolean =>
    !kinds.includes(key) && (suggest(key, INBOX_KEYS)?.startsWith('did you mean') ?? false);
  const entries = Object.entries(value);
  return [
    Object.fromEntries(entries.filter(([key]) => !isBeside(key))),
    Object.fromEntries(entries.filter(([key]) => isBeside(key))),
  ];
}

function listedPartners(names: string | string[], partners: readonly Partner[], inspector: unknown): Partner[] {
  if (!JSON.stringify(inspector).includes('@partner:')) {
    const hint = 'use them in the inspector, as in sender: "@partner:ILN@"';
    throw new ConfigError([{ path: ['partners'], at: 'key', message: 'nothing here refers to these partners', hint }]);
  }
  return itemsOf(names, 'partners').map(([name, path]) => {
    const partner = partners.find((each) => each.name === name);
    if (partner) return partner;
    const known = partners.map((each) => each.name);
    throw new ConfigError([{ path, message: `creel.yaml has no partner ${quote(name)}`, hint: suggest(name, known) }]);
  });
}

function fileNameTest(option: string | string[] | undefined): InboxSource['fileName'] {
  if (option === undefined) return undefined;
  const patterns = itemsOf(option, 'fileName');
  const tests = patterns.map(([pattern, path]) => compileGlob(pattern, path));
  return {
    text: patterns.map(([pattern]) => quote(pattern)).join(' or '),
    accepts: (name) => name !== undefined && tests.some((test) => test(name)),
  };
}

/** The same for config that differs only in the order of keys, or in quotes. */
function canonical(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(canonical);
  if (!isMap(value)) return typeof value === 'number' ? String(value) : (value ?? {});
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, canonical(value[key])]),
  );
}
