import { expect, test } from 'vitest';
import { createDetectingParser } from '../../../../processors/parse/detecting-parser.js';
import { linesOf } from '../idoc/samples.js';
import { outcomesOf, recordOf, written } from '../reading.js';

const parser = createDetectingParser();

test.each(['a,b\n1,2', 'a,b\n1,"2"', '<a>1</a>\r\n', '{"a":1}\r\n', linesOf().trimEnd()])(
  'a final Ctrl-Z changes nothing (%#)',
  (text) => {
    const clean = [written(recordOf(parser, text))];
    expect(outcomesOf(parser, `${text}\x1a`).map(written)).toEqual(clean);
    expect(outcomesOf(parser, Buffer.from(`\ufeff${text}\x1a`, 'utf16le'), 3).map(written)).toEqual(clean);
  },
);

test('one within the text stays, wherever a chunk ends', () => {
  expect(outcomesOf(parser, 'a,b\n1\x1a,2\n', 1).map(written)[0].data.row).toEqual([{ a: '1\x1a', b: '2' }]);
});
