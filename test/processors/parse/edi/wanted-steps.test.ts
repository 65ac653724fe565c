import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edifact } from '../../../../processors/parse/edi/edifact-dialect.js';
import { EdiParser } from '../../../../processors/parse/edi/parser.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { Rejection } from '../../../../schemas/fault.js';
import type { WantsStep } from '../../../../schemas/processor.js';

const HEADER = "UNB+UNOC:3+SENDER+RECEIVER+260312:0915+42'";
const ENDINGS = ["UNT+4+1'", "UNT+9+1'", '', "UNT+4+1'DTM+1'", `UNT+4+1'UNZ+7+42'text ${HEADER}`];

const message = fc
  .tuple(
    fc.constantFrom('', '\n', '\r\n'),
    fc.nat(9000),
    fc.constantFrom('x', "?'", 'ü', '\n'),
    fc.constantFrom(...ENDINGS),
  )
  .map(([gap, length, text, ending]) =>
    ["UNH+1+ORDERS:D:96A:UN'", "BGM+220+1'", `FTX+AAI+++${text.repeat(length)}'`, ending, ''].join(gap),
  );

test('the steps that are wanted are the same whichever others are skimmed', () => {
  const parser = new EdiParser(edifact);
  const cases = fc.tuple(
    fc.array(message, { minLength: 1, maxLength: 200, size: 'max' }),
    fc.array(fc.boolean(), { minLength: 2 }),
  );
  fc.assert(
    fc.property(cases, ([messages, pattern]) => {
      const bytes = Buffer.from(`${HEADER}${messages.join('')}UNZ+0+42'`, 'latin1');
      const isWanted = (step: number) => pattern[step % pattern.length] === true;
      const read = (wants?: WantsStep) =>
        [...parser.readUnchecked(new MemoryContent(bytes), wants)]
          .flatMap((records) => (records instanceof Rejection || records.length === 0 ? [] : [records]))
          .map((records, step) => (isWanted(step) ? records.map((record) => JSON.stringify(record)) : records.length));
      expect(read(isWanted)).toEqual(read());
    }),
    { seed: 5, numRuns: 15 },
  );
});
