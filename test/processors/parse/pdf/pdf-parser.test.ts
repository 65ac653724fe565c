import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { degrees } from 'pdf-lib';
import { describe, expect, test } from 'vitest';
import { createPdfParser, type PdfOptions } from '../../../../processors/parse/pdf/pdf-parser.js';
import { sniffPdf } from '../../../../processors/parse/pdf/sniff.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { Rejection } from '../../../../schemas/fault.js';
import type { ParsedRecord } from '../../../../schemas/record.js';
import { expectSameWhenDecoded, valuesAt } from '../reading.js';
import { column, type Drawn, encryptedPdf, pdfOf, rawPdf, stream } from './drawing.js';

async function read(pdf: Buffer | Promise<Buffer>, options?: PdfOptions) {
  const [step] = await createPdfParser(options).read(new MemoryContent(await pdf));
  return step instanceof Rejection ? step : (step![0] as ParsedRecord);
}

/** The lines' texts, or the fault's code. */
async function linesOf(pdf: Buffer | Promise<Buffer>, options?: PdfOptions) {
  const outcome = await read(pdf, options);
  return outcome instanceof Rejection ? outcome.faults[0]!.code : valuesAt(outcome, 'lines', 'text');
}

const shown = (text: string) => `BT /F 12 Tf 50 700 Td (${text}) Tj ET`;
const edited = (pdf: Buffer, from: string | RegExp, to: string) =>
  Buffer.from(pdf.toString('latin1').replace(from, to), 'latin1');
const flate = (bytes: Buffer, dictionary = '') => stream(bytes.toString('latin1'), `${dictionary}/Filter/FlateDecode`);

test('numbers the lines through all pages, and lists the fields', async () => {
  const record = (await read(
    pdfOf([column('one', 'two', '', '', 'three'), column('four')], (document) => {
      const [form, page] = [document.getForm(), document.getPage(0)];
      const name = form.createTextField('buyer.name');
      name.setText('Müller');
      name.addToPage(page);
      name.addToPage(document.getPage(1));
      form.createCheckBox('urgent').addToPage(page);
      const size = form.createRadioGroup('size');
      for (const option of ['S', 'L']) size.addOptionToPage(option, page);
      // The value is the name of the button's state, and this writer numbers them.
      size.select('L');
      const days = form.createOptionList('days');
      days.setOptions(['Mon', 'Tue', 'Wed']);
      days.select(['Mon', 'Wed']);
      days.addToPage(page);
      form.createButton('send').addToPage('Send', page);
    }),
  )) as ParsedRecord;
  expect(JSON.parse(record.json().toString())).toEqual({
    format: 'pdf',
    warnings: [],
    data: {
      pages: 2,
      lines: [
        { number: 1, text: 'one', page: 1, numberWithEmpty: 1 },
        { number: 2, text: 'two', page: 1, numberWithEmpty: 2 },
        { number: 3, text: 'three', page: 1, numberWithEmpty: 5 },
        { number: 4, text: 'four', page: 2, numberWithEmpty: 6 },
      ],
      fields: [
        { name: 'buyer.name', value: 'Müller' },
        { name: 'urgent', value: 'Off' },
        { name: 'size', value: '1' },
        { name: 'days', value: 'Mon' },
        { name: 'days', value: 'Wed' },
      ],
    },
  });
  expectSameWhenDecoded(createPdfParser(), record, ['lines', 'text', 'fields']);
});

describe('lines', () => {
  const letters = (text: string, ...offsets: number[]) =>
    [...text].flatMap((letter, index) => offsets.map((offset): Drawn => [letter, 50 + 7.2 * index + offset, 700]));

  test.each<[string, Drawn[], string[]]>([
    [
      'drawn in any order',
      [
        ['9,90', 400, 699],
        ['below', 50, 680],
        ['Total', 50, 700],
      ],
      ['Total 9,90', 'below'],
    ],
    ['drawn letter by letter', letters('No. 1100', 0).reverse(), ['No. 1100']],
    [
      'with a superscript',
      [
        ['5 m', 50, 700],
        ['2', 71.6, 704, 0, 8],
      ],
      ['5 m2'],
    ],
    [
      'doubled whole',
      [
        ['Total 1100', 50, 700],
        ['Total 1100', 50.4, 700.3],
      ],
      ['Total 1100'],
    ],
    [
      'doubled in part',
      [
        ['Total 1100 EUR', 50, 700],
        ['1100', 93.5, 700],
      ],
      ['Total 1100 EUR'],
    ],
    ['doubled letter by letter', letters('Bill 1100', 0, 0.3), ['Bill 1100']],
    ['tripled letter by letter', letters('Bill 1100', 0, 0.3, 0.6), ['Bill 1100']],
    [
      'running into each other',
      [
        ['Article 10', 50, 700],
        ['0,50', 117, 700],
      ],
      ['Article 10 0,50'],
    ],
    [
      'beside a note up the margin',
      [
        ['note', 20, 690, 90],
        ['the body', 50, 700],
      ],
      ['the body', 'note'],
    ],
    [
      'with an accent drawn apart',
      [
        ['M¨', 50, 700],
        ['uller', 57.2, 700],
      ],
      ['Müller'],
    ],
  ])('%s', async (_, drawn, expected) => expect(await linesOf(pdfOf([drawn]))).toEqual(expected));

  test('on a rotated page', async () => {
    const drawn: Drawn[] = [
      ['second', 114, 50, 90],
      ['right', 100, 400, 90],
      ['left', 100, 50, 90],
    ];
    const pdf = pdfOf([drawn], (document) => document.getPage(0).setRotation(degrees(90)));
    expect(await linesOf(pdf)).toEqual(['left right', 'second']);
  });

  const mapped = (content: string) => {
    const map =
      '1 begincodespacerange <00> <ff> endcodespacerange 4 beginbfchar <41> <05d0> <42> <05d1> <43> <05d2> <44> <fb01> endbfchar';
    return rawPdf(stream(content), { font: '/ToUnicode 5 0 R', objects: [stream(map)] });
  };

  test('with a ligature', async () => expect(await linesOf(mapped(shown('ofDce')))).toEqual(['office']));

  test('in a font that needs one of the standard character maps', async () => {
    const system = '/CIDSystemInfo<</Registry(Adobe)/Ordering(Japan1)/Supplement 2>>';
    const glyphs = `<</Subtype/CIDFontType0/BaseFont/Mincho${system}/FontDescriptor<</FontName/Mincho/Flags 4>>>>`;
    const font = `/Subtype/Type0/Encoding/90ms-RKSJ-H/DescendantFonts[${glyphs}]`;
    expect(await linesOf(rawPdf(stream('BT /F 12 Tf 50 700 Td <93fa967b> Tj ET'), { font }))).toEqual(['日本']);
  });

  test('from right to left', async () => {
    const pdf = mapped('BT /F 12 Tf 50 700 Td (12.50) Tj 100 0 Td (CC) Tj 100 0 Td (CBA) Tj ET');
    expect(await linesOf(pdf)).toEqual(['אבג גג 12.50']);
  });
});

describe('faults', () => {
  const whole = rawPdf(stream(shown('Total 12')));
  const wrongSum = deflateSync(shown('Total 12'), { level: 0 });
  wrongSum.write('13', wrongSum.indexOf('12)'));
  const form = '/Subtype/Form/BBox[0 0 600 800]';

  test.each([
    ['not-a-pdf', Buffer.from('a;b')],
    ['scanned-pdf', rawPdf(stream('BI /W 1 /H 1 /BPC 8 /CS /G ID x EI'))],
    ['encrypted-pdf', encryptedPdf(shown('x'), 'secret')],
    ['truncated-pdf', whole.subarray(0, -20)],
    ['truncated-pdf', Buffer.concat([whole, Buffer.from('4 0 obj\n<<')])],
    ['damaged-pdf', Buffer.from('%PDF-1.4\nnothing\n%%EOF')],
    ['damaged-pdf', rawPdf(flate(wrongSum))],
    ['damaged-pdf', rawPdf(flate(deflateSync(shown('Total 12').repeat(9)).subarray(0, -8)))],
    ['damaged-pdf', rawPdf(stream('/X Do'), { objects: [flate(wrongSum, form)] })],
    ['damaged-pdf', rawPdf(stream(`${shown('a')} BT (b) Tx ET`))],
    ['damaged-pdf', edited(whole, '/Contents 4 0 R', '/Contents[4 0 R 9 0 R]')],
  ])('%s (%#)', async (code, pdf) => expect(await linesOf(pdf)).toBe(code));

  test.each([
    ['only an owner password', encryptedPdf(shown('Total 12'), '')],
    ['a stream without its checksum', rawPdf(flate(deflateSync(shown('Total 12')).subarray(0, -4)))],
    ['text in a reusable drawing', rawPdf(stream('/X Do'), { objects: [flate(deflateSync(shown('Total 12')), form)] })],
    ['bytes around it', Buffer.concat([Buffer.from('\r\n'), whole, Buffer.from('\0\0</html>')])],
  ])('a PDF with %s is read', async (_, pdf) => expect(await linesOf(pdf)).toEqual(['Total 12']));

  test('a wrong index and a page without text are warnings', async () => {
    const reindexed = edited(whole, /startxref\n\d+/, 'startxref\n7');
    expect(await read(reindexed)).toMatchObject({ warnings: [{ code: 'repaired-pdf' }] });
    expect(await linesOf(pdfOf([column('a'), []]), { strict: true })).toBe('page-without-text');
  });

  test('limits refuse a PDF, and the next one is read', async () => {
    const slow = rawPdf(flate(deflateSync(shown('a').repeat(300_000))));
    expect(await linesOf(whole, { maxSize: 100 })).toBe('too-large');
    expect(await linesOf(pdfOf([[], []]), { maxPages: 1 })).toBe('too-many-pages');
    expect(await Promise.all([linesOf(slow, { timeout: 1 }), linesOf(whole)])).toEqual(['pdf-timeout', ['Total 12']]);
  });

  test('damage gives a fault, a warning or the same text', async () => {
    const pdf = await pdfOf([column('Invoice 17', 'Total 12'), column('Thanks')]);
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.nat(pdf.length - 1)), fc.integer({ min: 1, max: 255 }), async (at, mask) => {
        const bytes = Buffer.from(pdf);
        bytes[at]! ^= mask;
        const lines = await linesOf(bytes, { strict: true });
        if (typeof lines !== 'string') expect(lines).toEqual(['Invoice 17', 'Total 12', 'Thanks']);
      }),
      { seed: 4, numRuns: 150 },
    );
  });
});

test.each([
  ['%PDF-1.7\n', true],
  ['Content-Type: application/pdf\r\n\r\n%PDF-1.4\n%âã', true],
  ['name;header\na;%PDF-1.4\n', false],
  ['<a>%PDF-1.4\n1 0 obj', false],
])('%j is a PDF: %s', (head, expected) => expect(sniffPdf(Buffer.from(head))).toBe(expected));
