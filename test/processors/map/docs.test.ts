import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { signatureOf } from '../../../processors/map/functions/definition.js';
import { mappingFunctions } from '../../../processors/map/functions/registry.js';
import type { Tree } from '../../../schemas/tree.js';
import { edifact, run, yamlTree } from './harness.js';

const page = readFileSync(new URL('../../../docs/mapping.md', import.meta.url), 'utf8');
const blocks = (language: string) =>
  [...page.matchAll(/^```(\w*)\n(.*?)^```/gms)].filter((match) => match[1] === language).map((match) => match[2]!);
const mapOf = (yaml: string) => (yamlTree(yaml) as Map<string, Tree>).get('map')!;
const segments = blocks('')[0]!.split("'\n").slice(0, -1);

it('shows what the first mapping gives', async () => {
  const expected = JSON.stringify(JSON.parse(blocks('json')[0]!));
  expect(run(mapOf(blocks('yaml')[0]!), await edifact(...segments))).toBe(expected);
});

it('shows what the target keys give', async () => {
  const mapped = run(mapOf(blocks('yaml')[1]!), await edifact('RFF+CT:4711', 'RFF+ON:88', ...segments));
  expect(JSON.parse(mapped as string)).toEqual({
    buyer: '4012345000009',
    eans: ['04000862141404', '04000862141411'],
    references: { CT: '4711', ON: '88' },
    parties: ['4012345000009'],
    formula: '=A1',
    $schema: 'order.json',
  });
});

it('lists every function', () => {
  const rows = page.replace(/ +/g, ' ');
  for (const entry of mappingFunctions) expect(rows).toContain(`| \`${signatureOf(entry)}\` | ${entry.summary} |`);
});
