import { checkOptions } from '../../../../schemas/check-options.js';
import { fixedParser } from '../../../../processors/parse/fixed.js';
import { createFixedParser } from '../../../../processors/parse/layout/fixed-parser.js';

export function fixed(options: object) {
  return createFixedParser(checkOptions(fixedParser.options, options));
}

const code = { filler: 1 };

export const records = {
  header: { match: 'H', once: true, fields: [code, { name: 'sender', length: 4 }] },
  order: {
    match: 'O',
    fields: [code, { name: 'number', length: 3 }, { name: 'day', length: 6, pattern: 'ddMMyy' }],
    records: {
      item: { match: 'I', fields: [code, { name: 'name', length: 5 }, { name: 'price', length: 5, type: 'N3.2' }] },
      note: { match: 'N', fields: [code, { name: 'text', length: 'rest' }] },
    },
  },
  comment: { match: '#', skip: true },
  trailer: { match: 'T', trailer: true, fields: [code, { name: 'count', length: 2, type: 'integer' }] },
};

export const ORDERS = [
  'HACME',
  'O001311224',
  'IKäse 01250',
  '# checked',
  'Nkeep cool',
  'IBrot 00300',
  '',
  'O002010125',
  'IMilch00099',
  'T02',
  '',
].join('\n');
