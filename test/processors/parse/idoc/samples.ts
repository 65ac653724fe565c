import { createIdocParser } from '../../../../processors/parse/idoc/idoc-parser.js';
import { compileLayout } from '../../../../processors/parse/idoc/layout.js';
import { Rejection } from '../../../../schemas/fault.js';
import { outcomesOf, written } from '../reading.js';

/** Name, data, the parent's number and level. */
export type Row = [string, string, number?, number?];

export const ROWS: Row[] = [
  ['E2EDK01003', 'EUR20260312'],
  ['E2EDP01003', '000010  2.500'],
  ['E2EDP19001', '001Müsli', 2],
  ['E2EDP19001', '002M-7', 2],
  ['E2EDP01003', '000020 12.000'],
  ['E2EDP19001', '002T-1', 5],
];

export const FIELDS = {
  E1EDK01: [
    { name: 'CURCY', length: 3 },
    { name: 'DATUM', length: 8, pattern: 'yyyyMMdd' },
  ],
  E1EDP01: [
    { name: 'POSEX', length: 6 },
    { name: 'MENGE', length: 7, type: 'decimal' },
  ],
  E1EDP19: [
    { name: 'QUALF', length: 3 },
    { name: 'IDTNR', length: 35 },
  ],
};
export const layout = compileLayout(FIELDS);

const digits = (value, length) => String(value).padStart(length, '0');

function placed(length, values) {
  let text = '';
  for (const [offset, value] of Object.entries(values)) text = text.padEnd(Number(offset)) + value;
  return text.padEnd(length);
}

/** An independent writer: an IDoc's records, at their full length. */
export function recordsOf(rows = ROWS, { version = 4, number = 7 } = {}) {
  const key = `100${digits(number, 16)}`;
  const control =
    version === 4
      ? placed(524, {
          0: 'EDI_DC40',
          10: key,
          29: '740',
          39: 'ORDERS05',
          99: 'ORDERS',
          158: 'LS',
          162: 'SHOP',
          277: 'MILL',
        })
      : placed(464, {
          0: 'EDI_DC',
          10: key,
          29: '740',
          56: 'MILL',
          188: 'LS',
          190: 'SHOP',
          417: 'ORDERS',
          423: 'ORDERS05',
        });
  const data = rows.map(([name, text, parent = 0, level = parent ? 3 : 2], index) => {
    const [own, above] = [digits(index + 1, 6), digits(parent, 6) + digits(level, 2)];
    return version === 4
      ? placed(1063, { 0: name, 30: key + own + above + text })
      : placed(1055, { 0: 'EDI_DD', 10: key + own + name, 45: above, 55: text });
  });
  return [control, ...data];
}

export const linesOf = (records = recordsOf(), lineBreak = '\n') =>
  records.map((record) => record.trimEnd() + lineBreak).join('');

export const IDOC_XML = `<IDOC BEGIN="1">
  <EDI_DC40 SEGMENT="1"><TABNAM>EDI_DC40</TABNAM><MANDT>100</MANDT><DOCNUM>0000000000000007</DOCNUM><DOCREL>740</DOCREL>
    <IDOCTYP>ORDERS05</IDOCTYP><MESTYP>ORDERS</MESTYP><SNDPRT>LS</SNDPRT><SNDPRN>SHOP</SNDPRN><RCVPRN>MILL</RCVPRN></EDI_DC40>
  <E1EDK01 SEGMENT="1"><ACTION/><CURCY>EUR</CURCY><DATUM>20260312</DATUM></E1EDK01>
  <E1EDP01 SEGMENT="1"><POSEX>000010</POSEX><MENGE>2.500</MENGE>
    <E1EDP19 SEGMENT="1"><QUALF>001</QUALF><IDTNR>Müsli</IDTNR></E1EDP19>
    <E1EDP19 SEGMENT="1"><QUALF>002</QUALF><IDTNR>M-7</IDTNR></E1EDP19></E1EDP01>
  <E1EDP01><POSEX>000020</POSEX><E1EDP19><QUALF>002</QUALF><IDTNR>T-1</IDTNR></E1EDP19><MENGE>12.000</MENGE></E1EDP01>
</IDOC>`;
export const XML = `<?xml version="1.0"?>\n<ORDERS05>${IDOC_XML}</ORDERS05>`;

export function read(input: string | Buffer, { chunk = undefined, ...options } = {}) {
  const outcomes = outcomesOf(createIdocParser(options), input, chunk);
  return {
    json: outcomes.map(written),
    /** Warnings, a rejected IDoc's faults behind `!`, and a rejected document's behind `!!`. */
    codes: outcomes.map((outcome) =>
      outcome instanceof Rejection
        ? `${'envelope' in outcome ? '!' : '!!'}${outcome.faults.map(({ code }) => code)}`
        : outcome.warnings.map(({ code }) => code).join(),
    ),
  };
}
