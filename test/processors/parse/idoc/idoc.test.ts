import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compileMapping } from '../../../../processors/map/compile-mapping.js';
import { idocParser } from '../../../../processors/parse/idoc.js';
import { createIdocParser } from '../../../../processors/parse/idoc/idoc-parser.js';
import { namesOf } from '../../../../processors/parse/idoc/segment.js';
import { sniffIdoc } from '../../../../processors/parse/idoc/sniff.js';
import { readJson } from '../../../../processors/parse/json/read-json.js';
import { outcomesOf, recordOf, valuesAt, written } from '../reading.js';
import { FIELDS, IDOC_XML, layout, linesOf, read, recordsOf, ROWS, XML } from './samples.js';

const FORMS = [
  ['version 4', linesOf()],
  ['version 3', linesOf(recordsOf(ROWS, { version: 3 }))],
  ['version 3 without table names', linesOf(recordsOf(ROWS, { version: 3 })).replaceAll('EDI_DD', '      ')],
  [
    'a padded control record and no line breaks',
    recordsOf()
      .map((record) => record.padEnd(1063))
      .join(''),
  ],
  ['levels without parents', linesOf(recordsOf(ROWS.map(([name, text, parent]) => [name, text, 0, parent ? 3 : 2])))],
  ['XML', XML],
  ['XML in a SOAP envelope', `<s:Envelope xmlns:s="s"><s:Body><ORDERS05>${IDOC_XML}</ORDERS05></s:Body></s:Envelope>`],
];

const mapperOf = (target, options) => compileMapping(readJson(JSON.stringify(target)), options);

const TARGET = {
  sender: '=EDI_DC40.SNDPRN',
  date: '=E1EDK01.DATUM',
  lines: { $each: '=E1EDP01', item: '=POSEX', quantity: '=MENGE', article: "=E1EDP19['002'].IDTNR" },
};

it('gives each segment as its name and data', () => {
  const control = {
    TABNAM: 'EDI_DC40',
    MANDT: '100',
    DOCNUM: '0000000000000007',
    DOCREL: '740',
    IDOCTYP: 'ORDERS05',
    MESTYP: 'ORDERS',
    SNDPRT: 'LS',
    SNDPRN: 'SHOP',
    RCVPRN: 'MILL',
  };
  expect(read(linesOf()).json).toEqual([
    {
      format: 'idoc',
      type: 'ORDERS',
      version: 'ORDERS05',
      release: '740',
      agency: '',
      sender: 'SHOP',
      receiver: 'MILL',
      interchange: '',
      reference: '0000000000000007',
      warnings: [],
      segments: [['EDI_DC40', control], ...ROWS.map((row) => row.slice(0, 2))],
      parents: [0, 0, 0, 3, 3, 0, 6],
    },
  ]);
});

it.each(FORMS)('finds and maps %s, as read and as decoded', (_, text) => {
  expect(sniffIdoc(Buffer.from(text))).toBe(true);
  const parser = createIdocParser({ layout, strict: true });
  const record = recordOf(parser, text);
  const decoded = parser.decode(record.json());
  expect(decoded.json()).toBe(record.json());
  for (const each of [record, decoded]) {
    expect(each.envelope.details).toMatchObject({ IDOCTYP: 'ORDERS05', MESTYP: 'ORDERS', SNDPRT: 'LS', CIMTYP: '' });
    expect(JSON.parse(mapperOf(TARGET, { vocabulary: parser.vocabulary }).map(each))).toEqual({
      sender: 'SHOP',
      date: '2026-03-12',
      lines: [
        { item: '000010', quantity: 2.5, article: 'M-7' },
        { item: '000020', quantity: 12, article: 'T-1' },
      ],
    });
  }
});

it.each(['', 'EDI_DC40,MANDT\n', '<IDOC/>', `<Note><![CDATA[${IDOC_XML}]]></Note>`])(
  'does not take %j for an IDoc',
  (text) => {
    expect(sniffIdoc(Buffer.from(text))).toBe(false);
  },
);

it.each([
  ['E2EDK14', 'E1EDK14'],
  ['E2EDKA1002', 'E1EDKA1'],
  ['E2P0001', 'E1P0001'],
  ['Z2NOTE000', 'Z1NOTE'],
  ['Z2NOTE000', 'ZNOTE'],
  ['/ABC/E2ITEM001', '/ABC/E1ITEM'],
])('knows %s as %s', (sent, type) => {
  expect(namesOf(sent)).toContain(type);
});

describe('layouts', () => {
  it('gives plain data without one, and refuses to name a field', () => {
    const record = recordOf(createIdocParser(), linesOf());
    expect(valuesAt(record, 'E1EDP01', 'E1EDP19', 1)).toEqual(['001Müsli', '002M-7', '002T-1']);
    expect(mapperOf({ currency: '=E1EDK01.CURCY' }, {}).map(record).faults).toMatchObject([
      { code: 'no-layout', place: { line: 2, tag: 'E2EDK01003', field: 'currency' } },
    ]);
  });

  it('catches a misspelt field', () => {
    const { vocabulary } = createIdocParser({ layout });
    expect(() => mapperOf({ a: '=E1EDK01.CURCI' }, { vocabulary })).toThrow('E1EDK01 has no field "CURCI"');
  });

  it('places a value that does not fit its type', () => {
    expect(read(linesOf().replace('2.500', '2.5x0'), { layout }).json[0]).toMatchObject([
      { code: 'not-a-number', place: { line: 3, column: 70, segment: 3, path: 'MENGE' } },
    ]);
    expect(read(XML.replace('2.500', '2.5x0'), { layout }).codes).toEqual(['!not-a-number']);
  });

  it('reads a file beside the profile, and names the line of a mistake in it', async () => {
    const profileDir = mkdtempSync(join(tmpdir(), 'creel-idoc-'));
    onTestFinished(() => rmSync(profileDir, { recursive: true }));
    const create = () => idocParser.create({ layout: 'orders.yaml' }, { profile: '', profileDir, workspaceDir: '' });
    await expect(create()).rejects.toThrow('orders.yaml: cannot be read');
    writeFileSync(join(profileDir, 'orders.yaml'), 'E1EDK01:\n  - { name: A, length: 3 }\n  - { name: B }\n');
    await expect(create()).rejects.toThrow('orders.yaml:3: a field needs either a length or an end');
    writeFileSync(join(profileDir, 'orders.yaml'), JSON.stringify(FIELDS));
    expect(valuesAt(recordOf(await create(), linesOf()), 'E1EDK01', 'CURCY')).toEqual(['EUR']);
  });
});

it('takes the partner’s charset ahead of the profile’s', () => {
  const partners = [{ name: 'shop', ids: { SAP: ['SHOP'] }, encoding: 'cp850' }];
  expect(read(iconv.encode(linesOf(), 'cp850'), { partners, encoding: 'utf-8' })).toEqual(read(linesOf()));
  const mixed = iconv.encode(linesOf() + linesOf().replace('SHOP', 'FARM'), 'cp850');
  expect(read(mixed, { partners }).codes).toEqual(['', 'charset-mismatch']);
  expect(read(iconv.encode(linesOf(), 'latin1')).codes).toEqual(['guessed-encoding']);
});

const without = (index) => linesOf(recordsOf().filter((_, each) => each !== index));
const next = recordsOf(ROWS, { number: 8 });

it.each([
  ['a lost record', without(3), 'segment-number-mismatch'],
  ['a lost parent', without(5), '!missing-parent'],
  ['a lost control record', linesOf() + linesOf(next.slice(1)), '!missing-header'],
  ['another IDoc number', linesOf([recordsOf()[0], ...next.slice(1)]), 'message-reference-mismatch'],
  ['no data records', linesOf(next.slice(0, 1)), '!empty-message'],
  ['a line that was broken', linesOf().replace('Müsli', 'Mü\nsli'), '!bad-record'],
  ['lines that were joined', linesOf().replace('Müsli\n', 'Müsli'), '!bad-record'],
  ['no last line break', linesOf().trimEnd(), 'unterminated-line'],
])('reports %s on that IDoc alone', (_, text, code) => {
  expect(read(linesOf(next) + text + linesOf(next)).codes).toEqual(['', code, '']);
});

it.each([
  ['nothing', ' \n', 'empty-document'],
  ['a lost start', without(0), 'missing-header'],
  ['a last control record alone', linesOf() + linesOf(next.slice(0, 1)), 'cut-off'],
  ['a short last line among padded ones', recordsOf().join('\n').slice(0, -5), 'cut-off'],
  ['other XML', '<Order/>', 'missing-header'],
])('rejects the document for %s', (_, text, code) => {
  expect(read(text).codes).toEqual([`!!${code}`]);
});

it.each([
  ['flat', recordsOf().join('').repeat(200), 200],
  ['XML', `<ORDERS05>${IDOC_XML.repeat(1600)}</ORDERS05>`, 1600],
])('checks all of a large %s file before it gives a record', (_, text, count) => {
  expect(text.length).toBeGreaterThan(1 << 20);
  expect(read(text).codes).toEqual(Array(count).fill(''));
  expect(read(text.slice(0, -5)).codes).toEqual([expect.stringMatching(/^!!/)]);
});

describe('padding', () => {
  const parser = createIdocParser({});
  const outcomes = (text) => outcomesOf(parser, text).map(written);

  it.each([600, 1063, 1100])('of blanks to %i characters changes nothing', (width) => {
    expect(outcomes(linesOf(recordsOf().map((record) => record.padEnd(width))))).toEqual(outcomes(linesOf()));
  });

  it('of zeros, as in a half-written file, never becomes a value', () => {
    expect(outcomes(linesOf().trimEnd().slice(0, -1) + '\0'.repeat(2000))).toMatchObject([[{ code: 'bad-record' }]]);
  });
});
