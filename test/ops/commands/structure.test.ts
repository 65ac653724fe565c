import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { ROOT, scratch } from '../scratch.js';

const FILES = {
  'order.dtd': `<!ELEMENT order (line+)><!ENTITY % line SYSTEM "http://dtds.invalid/line?v=1">%line;`,
  'parts.ent': '<!ELEMENT line (#PCDATA)><!ATTLIST line land (NO | SE) #REQUIRED>',
  'two.dtd': '<!ELEMENT a EMPTY><!ELEMENT b EMPTY>',
  'order.xml': '<order><line land="NO">1</line><line land="SE">2</line></order>',
  'cut.xml': '<order><line>',
  'rows.csv': 'sku,name\nA1,Nut\n',
};
const ORDER = ['structure', 'order.dtd', '--map', 'http://dtds.invalid/line?v=1=parts.ent'];

function creel(args: string[], cwd = scratch(FILES)) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'dist/ops/cli.js'), ...args], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

test('prints a schema’s structure as YAML or JSON', () => {
  const { status, stdout } = creel(ORDER);
  expect(status).toBe(0);
  expect(stdout).toContain(`- { name: '@land', type: text, values: [ 'NO', SE ] }`);
  expect(parse(stdout)).toEqual(JSON.parse(creel([...ORDER, '--json']).stdout));
});

test('passes the options on', () => {
  expect(parse(creel([...ORDER, '--no-attributes', '--force-min-zero']).stdout).children).toEqual([
    {
      name: 'order',
      min: 0,
      children: [{ name: 'line', min: 0, max: 'unbounded', type: 'text', children: [{ name: '@*', min: 0 }] }],
    },
  ]);
});

test('infers the structure of a sample', () => {
  expect(parse(creel(['structure', 'rows.csv']).stdout).children).toMatchObject([
    { name: 'row', children: [{ name: 'sku' }, { name: 'name' }] },
  ]);
});

test.each([[ORDER], [[...ORDER, '--sample', 'order.xml']], [['structure', 'order.xml']]])(
  'prints a profile that copies the document: %j',
  (args) => {
    const dir = scratch(FILES);
    writeFileSync(join(dir, 'copy.yaml'), creel([...args, '--profile'], dir).stdout);
    expect(creel(['convert', 'copy.yaml', 'order.xml'], dir).stdout.replace(/<\?.*\?>|\n */g, '')).toBe(
      FILES['order.xml'],
    );
  },
);

test.each([
  [['order.dtd'], 1, 'only local files are read'],
  [['cut.xml'], 1, 'cut.xml:1'],
  [['two.dtd'], 2, 'choose from a, b'],
  [['missing.xsd'], 2, 'no such file'],
  [['two.dtd', '--max-recursion-depth', '101'], 2, '--max-recursion-depth'],
  [['order.xml', '--ignore-enums'], 2, '--ignore-enums is for an XSD or a DTD'],
])('ends %j with status %i', (args, status, words) => {
  expect(creel(['structure', ...args])).toEqual({ status, stdout: '', stderr: expect.stringContaining(words) });
});
