import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { edifact } from '../../../../processors/parse/edi/edifact-dialect.js';
import { Grammar } from '../../../../processors/parse/edi/grammar.js';
import { Outliner } from '../../../../processors/parse/edi/outline.js';
import { Scanner } from '../../../../processors/parse/edi/scanner.js';
import { Skimmer } from '../../../../processors/parse/edi/skimmer.js';
import { tradacoms } from '../../../../processors/parse/edi/tradacoms-dialect.js';
import { x12 } from '../../../../processors/parse/edi/x12-dialect.js';
import { MemoryContent } from '../../../../schemas/content.js';
import { FaultError, Rejection } from '../../../../schemas/fault.js';
import { GS, ISA, interchange, latin1, message, read, STX, tradacomsMessage, unb, x12Interchange } from './samples.js';

const RUNS = { seed: 5, numRuns: 600 };
const DIALECTS = { edifact, x12, tradacoms };

vi.setConfig({ testTimeout: 60_000 });

const body = "BGM+220+P?'1'FTX+AAI+++Müsli??'UNS+S'";
const set = (number) => `ST*850*${number}~BEG*00*SA~BIN*5*~SE*~~SE*4*${number}~ST*810*9~BIG*1~N1*ST~SE*4*9~`;
const SOUND = {
  edifact: `UNA:+.? '${unb()}${message(body)}${message("USH+1'BGM+1'", '2')}${message(body, '3')}UNZ+3+42'${interchange()}`,
  x12: `${ISA}${GS}${set(1)}GE*2*77~IEA*1*000000905~${x12Interchange()}`,
  tradacoms: `${STX}${tradacomsMessage("ORD=P?'1'CLO=ü'")}${tradacomsMessage(undefined, 2)}END=2'`,
};
const INTRUDERS = [
  ..."'?~*+=: \r\nüU1",
  '\r\n',
  'Ã¼',
  "USHX+1'",
  "UNT'",
  "UNT+1+1'",
  "UNH+7'",
  'SE*1~',
  unb(),
  ISA,
  STX,
];

/** Sound documents in several layouts, with up to three cuts and insertions. */
const documents = fc
  .record({
    format: fc.constantFrom('edifact', 'x12', 'tradacoms'),
    lineEnd: fc.constantFrom('', '', '\n', '\r\n', '\r'),
    edits: fc.array(
      fc.tuple(fc.noBias(fc.nat(1000)), fc.constantFrom(0, 0, 0, 1, 9, 1000), fc.constantFrom('', ...INTRUDERS)),
      { maxLength: 3 },
    ),
    chunk: fc.constantFrom(undefined, 61),
  })
  .map(({ format, lineEnd, edits, chunk }) => {
    let text = SOUND[format].replace(/(?<!P\?)'|(?<!\*~?)~/g, `$&${lineEnd}`);
    for (const [place, cut, intruder] of edits) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + intruder + text.slice(at + cut);
    }
    // A header is looked for in a wide window, so only a long document is read in several.
    const padding = chunk ? ' '.repeat(68_000 - (edits[0]?.[0] ?? 0) / 2) : '';
    const start = text.search(/BGM\+|BEG\*|ORD=/) + 4;
    return { format, chunk, bytes: latin1(text.slice(0, start) + padding + text.slice(start)) };
  });

function check(format, content, skims) {
  const scanner = new Scanner(new Grammar(DIALECTS[format], { strict: content.size % 4 === 0 }), content, true, skims);
  try {
    while (scanner.step());
    return scanner.results.count;
  } catch (error) {
    if (error instanceof FaultError) return error.fault;
    throw error;
  } finally {
    scanner.close();
  }
}

it('finds the same fault in the same place, or the same number of records, with and without skimming', () => {
  const skim = vi.spyOn(Skimmer.prototype, 'skim');
  fc.assert(
    fc.property(documents, ({ format, bytes, chunk }) => {
      const content = new MemoryContent(bytes, chunk);
      expect(check(format, content, true)).toEqual(check(format, content, false));
    }),
    RUNS,
  );
  expect(skim.mock.results.filter(({ value }) => value > 0).length).toBeGreaterThan(400);
  skim.mockRestore();
});

it('outlines the envelopes that the parser reads', () => {
  const outliner = new Outliner();
  const inFull = ({ envelope }) => envelope && { ...envelope, details: envelope.details };
  fc.assert(
    fc.property(documents, ({ format, bytes, chunk }) => {
      const [step] = read(format, bytes, { chunk }).steps;
      const outline = outliner.outline(new MemoryContent(bytes, chunk), format);
      expect(outline?.map(inFull)).toEqual(step instanceof Rejection ? undefined : step.map(inFull));
    }),
    RUNS,
  );
});
