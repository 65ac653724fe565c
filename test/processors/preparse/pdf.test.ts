import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { createCsvParser } from '../../../processors/parse/csv/csv-parser.js';
import { createDetectingParser } from '../../../processors/parse/detecting-parser.js';
import { pdfPreparser } from '../../../processors/preparse/pdf.js';
import { buildComponent } from '../../../schemas/build-component.js';
import { MemoryContent } from '../../../schemas/content.js';
import { Rejection } from '../../../schemas/fault.js';
import type { Part } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import { column, pdfOf } from '../parse/pdf/drawing.js';
import { dataOf, valuesAt } from '../parse/reading.js';
import { preparsed, soleFault } from './preparsing.js';

const dir = mkdtempSync(join(tmpdir(), 'creel-rules-'));
afterAll(() => rmSync(dir, { recursive: true }));

const order = await pdfOf(
  [
    column(
      'Mühle & Co KG',
      'CustNo 4711 (new)',
      '',
      'City: 12345 Bad Ems Phone: 555',
      'Item A1',
      '3 pieces',
      'Item B2',
      '5 pieces',
    ),
  ],
  (document) => {
    const note = document.getForm().createTextField('note');
    note.enableMultiline();
    note.setText('a;"b"\nc');
    note.addToPage(document.getPage(0));
  },
);

const RANGE = '<LineFrom>1</LineFrom><LineTo>99</LineTo>';
const NOTE = 'note;"a;""b""\nc"';
const el = (name: string, text: string | number, attributes = '') => `<${name} ${attributes}>${text}</${name}>`;
const tag = (name: string, ...settings: string[]) => el('Tag', el('Name', name) + settings.join(''));
const last = (name: string, count: number) => el(name, count, 'Direction="last"');
const file = (settings: string, encoding = 'UTF8') =>
  `<?xml version="1.0" encoding="${encoding}"?>\r\n<PDFPreParser>\r\n<Profile><Name>orders</Name>\r\n${settings}</Profile></PDFPreParser>`;

function build(rules: string | Buffer, options = {}) {
  writeFileSync(join(dir, 'rules.xml'), rules);
  const context = { profile: 'orders', profileDir: dir, workspaceDir: dir };
  return buildComponent('preparser', [pdfPreparser], { pdf: { rules: 'rules.xml', ...options } }, context);
}

async function outputOf(rules: string | Buffer, options = {}) {
  const parts = await preparsed([await build(rules, options)], order);
  return parts instanceof Rejection ? parts : parts[0]![1]!;
}

const lines = (...entries: string[]) => ['Profilename;orders', ...entries, ''].join('\n');

describe('a tag', () => {
  const city = el('LineNumber', 3);
  const between = el('BeginsAfter', 'City:') + el('EndsBefore', 'Phone:');
  test.each<[string[], ...string[]]>([
    [[el('LineNumber', 2)], 'CustNo 4711 (new)'],
    [[el('BeginsAfter', 'CustNo')], '4711 (new)'],
    [[el('EndsBefore', '(new)')], 'CustNo 4711'],
    [[between], '12345 Bad Ems'],
    [[el('BeginsAfter', 'Phone:'), el('EndsBefore', 'City:')]],
    [[el('BeginsAfter', '12345 '), el('EndsBefore', ' ')], 'Bad'],
    [[el('BeginsAfter', 'Item')], 'A1', 'B2'],
    [[el('BeginsAfter', 'Item'), el('LineNumber', 6)], 'B2'],
    [[el('BeginsAfter', 'M&#252;hle &amp;')], 'Co KG'],
    [[el('BeginsAfter', '<![CDATA[ & ]]>')], 'Co KG'],
    [[el('BeginsAfter', 'MÜHLE')]],
    [[el('BeginsAfter', 'MÜHLE'), el('EndsBefore', 'kg'), el('IgnoreCase', 'true')], '& Co'],
    [[between, el('Trim', 'false')], ' 12345 Bad Ems '],
    [[city, el('FirstWord', 5)], 'Phone: 555'],
    [[city, el('FirstWord', 7)]],
    [[city, el('LastWord', 2)], 'City: 12345'],
    [[city, el('FirstWord', 3), el('LastWord', 4), el('Words', 1)], 'Bad Ems'],
    [[city, el('FirstWord', 2), el('Words', 2)], '12345 Bad'],
    [[city, el('LastWord', 4), el('Words', 2)], 'Bad Ems'],
    [[city, el('Words', 1)], 'City:'],
    [[between, last('Words', 2)], 'Bad Ems'],
    [[between, el('Characters', 4)], '123'],
    [[city, last('Characters', 3)], '555'],
    [[between, last('Words', 1), el('Characters', 9)], 'Ba'],
  ])('%j', async (settings, ...values) => {
    expect(await outputOf(file(RANGE + tag('T', ...settings)))).toBe(lines(...values.map((value) => `T;${value}`)));
  });
});

describe('a profile', () => {
  const item = tag('Item', el('BeginsAfter', 'Item'));
  const customer = tag('Customer', el('BeginsAfter', 'CustNo'), el('Words', 1));
  const after = (name: string, count: number) => tag('After', el('LinesAfter', count, `Tag="${name}"`), el('Words', 1));
  const replace = (old: number, replacement: number) => el('Replace', el('Old', old) + el('New', replacement));
  test.each<[string, string, ...string[]]>([
    ['LinesAfter each match', RANGE + after('Item', 1) + item, 'Item;A1', 'After;3', 'Item;B2', 'After;5'],
    ['LinesAfter, that line alone', RANGE + customer + after('Customer', 3), 'Customer;4711', 'After;3'],
    ['LinesAfter a label', RANGE + customer + after('CustNo', 3), 'Customer;4711', 'After;3'],
    [
      'tags of one name',
      RANGE + item + tag('Item', el('LineNumber', 1), last('Words', 1)),
      'Item;KG',
      'Item;A1',
      'Item;B2',
    ],
    ['LineFrom', el('LineFrom', 5) + el('LineTo', 6) + item + tag('T', el('LineNumber', 5)), 'T;3 pieces', 'Item;B2'],
    ['LineTo', el('LineFrom', 1) + el('LineTo', 5) + item, 'Item;A1'],
    [
      'empty lines',
      RANGE + el('IgnoreEmptyLines', 'false') + tag('T', el('LineNumber', 3)) + tag('U', el('LineNumber', 5)),
      'T;',
      'U;Item A1',
    ],
    ['FixValue', RANGE + customer + el('FixValue', '007', 'Name="Fix"'), 'Fix;007', 'Customer;4711'],
    ['Replace', RANGE + replace(55, 32) + replace(52, 36) + customer, 'Customer;$'],
    ['WithFormData', RANGE + el('WithFormData', 'true') + customer, 'Customer;4711', NOTE],
    ['OnlyFormData', RANGE + el('WithFormData', 'true') + el('OnlyFormData', 'true') + customer, NOTE],
    ['a comment around a comment', `${RANGE}<!-- off <!-- old ${item} -->${customer}`, 'Customer;4711'],
  ])('%s', async (_, settings, ...entries) => expect(await outputOf(file(settings))).toBe(lines(...entries)));

  test('is picked by its name', async () => {
    const other = `${RANGE}${item}</Profile><Profile><Name>other</Name>${RANGE}${customer}`;
    expect(await outputOf(file(other), { profile: 'other' })).toBe('Profilename;other\nCustomer;4711\n');
    await expect(build(file(other), { profile: 'x' })).rejects.toThrow('the file has "orders", "other"');
  });

  test.each([
    ['ISO-8859-1', 'latin1', ''],
    ['UTF-16', 'utf16le', '\uFEFF'],
    ['UTF8', 'utf8', '\uFEFF'],
  ] as const)('is read in %s', async (declared, encoding, mark) => {
    const rules = mark + file(RANGE + tag('T', el('BeginsAfter', 'Mühle')), declared);
    expect(await outputOf(Buffer.from(rules, encoding))).toBe(lines('T;& Co KG'));
  });

  test('gives lines that parse back to the same text', async () => {
    const output = (await outputOf(file(el('OnlyFormData', 'true')))) as string;
    expect(dataOf(createCsvParser({ delimiter: ';', header: ['key', 'value'] }), output).row).toEqual([
      { key: 'Profilename', value: 'orders' },
      { key: 'note', value: 'a;"b"\nc' },
    ]);
  });

  test('gives lines that need no parser of their own', async () => {
    const preparser = await build(file(el('OnlyFormData', 'true')));
    const parser = createDetectingParser();
    const scratch = () => expect.unreachable();
    const [part] = (await preparser.preparse({ content: new MemoryContent(order) }, { parser, scratch })) as Part[];
    const [record] = [...(await parser.read(part!.content, part!.notes))].flat() as ParsedRecord[];
    expect(valuesAt(record!, 'row', 2)).toEqual(['orders', 'a;"b"\nc']);
  });

  test('rejects a PDF without a required value', async () => {
    const rules = file(RANGE + customer + tag('Total', el('BeginsAfter', 'Total')));
    expect(soleFault(await outputOf(rules, { required: ['Customer', 'Total'] })).message).toBe(
      'the rules find no value for "Total"',
    );
    await expect(build(rules, { required: ['Totl'] })).rejects.toThrow('no Tag is named "Totl"');
  });
});

test.each([
  ['4: this is not well-formed XML', `${RANGE}<Tag>`],
  ['3: Profile needs a Tag', RANGE],
  ['3: Profile needs a LineFrom', tag('T')],
  ['4: LineTo is before LineFrom', el('LineFrom', 3) + el('LineTo', 2) + tag('T')],
  ['6: Tag has no element "BeginAfter"', `${RANGE}<!--\n-->\n${tag('T', el('BeginAfter', 'x'))}`],
  ['4: Words takes a whole number from 1, not "two"', RANGE + tag('T', el('Words', 'two'))],
  ['4: Direction is first or last', RANGE + tag('T', el('Words', 1, 'Direction="end"'))],
  ['4: Words has no attribute "direction"', RANGE + tag('T', el('Words', 1, 'direction="last"'))],
  ['4: Trim takes true or false', RANGE + tag('T', el('Trim', 'no'))],
  ['4: Tag has a second Words', RANGE + tag('T', el('Words', 1), el('Words', 2))],
  ['4: Characters cannot be combined', RANGE + tag('T', el('Characters', 1), el('FirstWord', 2))],
  ['4: no other Tag is named "U"', RANGE + tag('T', el('LinesAfter', 1, 'Tag="U"'))],
  ['4: FixValue needs the attribute Name', RANGE + tag('T') + el('FixValue', 1)],
  ['4: Replace needs a New', RANGE + tag('T') + el('Replace', el('Old', 1))],
])('a mistake is named: %s', async (message, settings) => {
  await expect(build(file(settings))).rejects.toThrow(`rules.xml:${message}`);
});

test('a missing rule file is named', async () => {
  await expect(build('', { rules: 'none.xml' })).rejects.toThrow('"none.xml" does not exist');
});

test('what the PDF’s reader warns of reaches the record', async () => {
  const preparser = await build(file(RANGE + tag('a', el('LineNumber', 1))));
  const parser = createDetectingParser();
  const content = new MemoryContent(await pdfOf([column('a'), []]));
  const [part] = (await preparser.preparse({ content }, { parser, scratch: undefined! })) as Part[];
  const [record] = [...(await parser.read(part!.content, part!.notes))].flat() as ParsedRecord[];
  expect(record!.warnings).toMatchObject([{ code: 'page-without-text' }]);
  const strictly = await createCsvParser({ strict: true }).read(part!.content, part!.notes);
  expect(soleFault([...strictly].at(-1)).code).toBe('page-without-text');
});
