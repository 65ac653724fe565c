import { expect, it } from 'vitest';
import { describeFault, quote } from '../../schemas/fault.js';

it.each([
  [{}, 'wrong'],
  [{ line: 3, column: 7 }, 'line 3:7  wrong'],
  [{ file: 'a.xml', path: 'Order.Line[2]' }, 'a.xml  Order.Line[2]: wrong'],
  [
    {
      file: 'order.edi',
      line: 9,
      segment: 8,
      tag: 'QTY',
      element: '1.2',
      profile: 'orders',
      field: 'lines[1].quantity',
    },
    'order.edi:9  segment 8 (QTY), element 1.2: wrong\n  in profile orders, field lines[1].quantity',
  ],
])('describes a fault at %j', (place, text) => {
  expect(describeFault({ code: 'x', message: 'wrong', place })).toBe(text);
});

it("keeps a document's text short and on one line", () => {
  expect(quote(`a\n\x1b${'b'.repeat(100)}`)).toBe(`"a\\n\\u001b${'b'.repeat(77)}…"`);
});
