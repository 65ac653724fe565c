import { expect, it } from 'vitest';
import { convert, loadProfile, WorkspaceError } from '../../../ops/index.js';

const EDIFACT = 'edifact: { loops: { line: { starts: LIN, holds: [QTY] }, RFF: { starts: RFF, holds: [DTM] } } }';
const ORDER = "UNH+1+ORDERS:D:96A:UN'NAD+BY+7'RFF+ON:5'LIN+1'QTY+21:3'LIN+2'QTY+21:4'UNT+8+1'";

const load = (parse: string, expression: string) =>
  loadProfile('p.yaml', { content: Buffer.from(`parse: { ${parse} }\nmap: ${JSON.stringify(`=${expression}`)}`) });

it.each([
  [EDIFACT, 'DTM[137].1.2', "['137']"],
  [EDIFACT, 'line.QTY[21].1.2', "['21']"],
  ['x12: {}', 'DTM[002].2', "['002']"],
  [EDIFACT, 'NAD[BY].2', "['BY']"],
  [EDIFACT, "NAD['BY' or 'SU'].2", 'compare on both sides'],
  [EDIFACT, "BGM.1 == '220' or '221'", 'compare on both sides'],
  [EDIFACT, "NAD[2 == '7'].1", '$this.2'],
  [EDIFACT, 'count(lines)', 'did you mean line?'],
  [EDIFACT, 'bgm.2', 'did you mean BGM?'],
  ['edifact: {}', 'count(line)', 'declared under parse'],
  ['x12: {}', 'BEG03', 'did you mean BEG.3?'],
  ['x12: {}', 'N102', 'did you mean N1.2?'],
  ['x12: {}', 'ISA.6', 'one message'],
  [EDIFACT, 'sum(line, line.QTY.1.2)', 'leave out "line"'],
  [EDIFACT, "NAD[NAD.1 == 'BY'].2", '$this'],
  [EDIFACT, 'max(MOA.1.2, PRI.1.2)', 'if(a > b, a, b)'],
  ['json: {}', 'min(a, b)', 'if(a < b, a, b)'],
  [EDIFACT, 'line[1].3', 'line.LIN.3'],
  ['csv: {}', 'count(rows)', 'start with row'],
  ['csv: {}', 'sum(row, $root.qty * qty)', 'start with row'],
  ['xml: {}', 'Invoice.`cbc:ID`', 'did you mean ID?'],
  ['json: {}', '$.a', '$root'],
])('with %s, refuses %s', async (parse, expression, hint) => {
  const error = await load(parse, expression).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WorkspaceError);
  expect(error.problems).toMatchObject([{ line: 2, suggestion: expect.stringContaining(hint) }]);
});

it.each([
  ['max(line, QTY.1.2)', '4'],
  ['count(line[QTY])', '2'],
  ['count(line[12]) + count(QTY[$index == 21]) + count(line.QTY[2])', '0'],
  ['$root[NAD].NAD.2', '"7"'],
  ['RFF.RFF.1.2', '"5"'],
  ['sum(line, count($root.line))', '4'],
  ['LIN.1 ?? line.BGM.1', 'null'],
])('takes %s', async (expression, expected) => {
  expect((await convert(await load(EDIFACT, expression), ORDER)).outputs.join('')).toBe(`${expected}\n`);
});

it.each(['sum(a, b)', 'max(a, b * 2)'])('rejects %s where a is a plain value', async (expression) => {
  const { faults } = await convert(await load('json: {}', expression), '{"a":5,"b":7}');
  expect(faults).toMatchObject([{ code: 'not-a-group', place: { path: 'a' } }]);
});

it('passes over an empty element in a sum', async () => {
  const { outputs } = await convert(await load('xml: {}', 'sum(O.L, N)'), '<O><L> </L><L><N>2</N></L></O>');
  expect(outputs.join('')).toBe('2\n');
});

it('reads a column for each row', async () => {
  const { outputs } = await convert(await load('csv: {}', 'max(row, qty) + $root.row.2'), 'sku,qty\nA,1\nB,5\n');
  expect(outputs.join('')).toBe('6\n');
});
