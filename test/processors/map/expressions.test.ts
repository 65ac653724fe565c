import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { edifact, evaluate, issuesOf, recordOf } from './harness.js';

/** Each line is an expression and, after `→`, what it gives. */
function table(title: string, record: Awaited<ReturnType<typeof recordOf>>, lines: string) {
  const rows = lines
    .trim()
    .split('\n')
    .map((line) => line.split('→').map((cell) => cell.trim()) as [string, string]);
  describe(title, () => {
    it.each(rows)('%s gives %s', (expression, expected) => expect(evaluate(expression, record)).toBe(expected));
  });
}

const order = await edifact(
  ...['BGM+220+00123', 'NAD+BY+111::9', 'NAD+SU+222::9+Name', 'NAD+DP+::9', 'FTX++x'],
  ...['LIN+1++A:EN', 'QTY+59:6', 'QTY+21:9', 'PRI+AAA:0,1', 'LIN+2++B', 'QTY+21:10', 'PRI+AAA:19.99'],
  ...['LIN+3++C', 'IMD+F++:::Tea', 'QTY+21:0', 'UNS+S'],
);

table(
  'EDI paths',
  order,
  `
  BGM.2 → "00123"
  BGM.2.1 → "00123"
  BGM.2.2 → empty
  NAD.2 → "111"
  NAD.3 → "Name"
  NAD['SU'].2.1 → "222"
  NAD['DP'].2 → empty
  NAD['DP'].2[1] → empty
  NAD['XX'].2 → empty
  NAD['S' & 'U'].2 → "222"
  NAD[$this.2.1 == '222'].1 → "SU"
  exists(FTX) → true
  QTY.1.2 → empty
  line.QTY['21'].1.2 → "9"
  line['2'].LIN.3 → "B"
  line[2].LIN.3.1 → "B"
  line[4].LIN.3.1 → empty
  line[count(line)].LIN.3 → "C"
  line[IMD].LIN.3 → "C"
  line[$index > 1][2].LIN.3 → "C"
  join(line.QTY[1].1.2, ' ') → "6 10 0"
  join((line.QTY)[2].1.2, ' ') → "9"
  count(line[number(QTY['21'].1.2) > 0]) → 2
  line.LIN.$parent.$parent.BGM.2 → "00123"
  join(line, ',', $index & $parent.BGM.1 & $root.BGM.1) → "1220220,2220220,3220220"
  join(line, ',', BGM.1) → empty
  join(line, ',', $root.NAD[$index].1) → "BY,SU,DP"
  sum(line, QTY['21'].1.2 * PRI.1.2) → 200.8
  sum(line, QTY['21'].1.2 * required(PRI.1.2)) → !missing-value
  sum(line.PRI.1.2) → 20.09
  sum(nothing) → 0
  max(line, number(QTY['21'].1.2)) → 10
  min(line.PRI.1.2) → 0.1
  max(nothing) → empty
  number('1,5') → 1.5
  '9,5' < '10,5' → true
  number('1.234,5') → !not-a-number
`,
);

table(
  'XML paths',
  await recordOf(
    'xml',
    '<i:Invoice xmlns:i="u"><i:ID>007</i:ID><Amount currencyID="EUR">1.50</Amount><L><N>1</N></L><L><N>2</N></L><E/></i:Invoice>',
  ),
  `
  Invoice.ID → "007"
  ID → empty
  Invoice.Amount → "1.50"
  Invoice.Amount.@currencyID → "EUR"
  Invoice.Amount[@currencyID == 'EUR'] * 2 → 3
  Invoice.L[2] → {"N":"2"}
  Invoice.L + 1 → !not-a-value
  Invoice.E ?? 'default' → ""
  count(Invoice.*) * 2 → 10
`,
);

table(
  'CSV paths',
  await recordOf('csv', 'postalCode,Place name,n\n01067,Dresden,1\n04109,Leipzig,\n'),
  `
  row.postalCode → "01067"
  row[2].\`Place name\` → "Leipzig"
  join(row, '/', $this.2) → "Dresden/Leipzig"
  sum(row, n) → 1
`,
);

table(
  'a JSON array at the top',
  await recordOf('json', '[{"n":1},null,{"n":2},[{"a":1},7]]'),
  `
  count(*) → 3
  count($this) → 3
  sum($root, n) → 3
  $this[n > 1] → {"n":2}
  $this.4.1 → {"a":1}
`,
);

table(
  'values',
  await recordOf('json', '{"big":12345678901234567890.10,"none":null,"no":false,"zero":0.0,"o":{"a":[1,2]},"and":1}'),
  `
  big → 12345678901234567890.10
  big + 0 → 12345678901234567890.1
  none → empty
  count(none) → 0
  none ?? o → {"a":[1,2]}
  o.a → 1
  no ?? 1 → false
  $this.and → 1
  0.1 + 0.2 → 0.3
  1 + 2 * 3 - -4 / 8 → 7.5
  (1 + 2) * 3 → 9
  10 - 2 - 3 → 5
  2 / 3 → 0.6666666666666666666666666666666667
  1 / zero → !division-by-zero
  '2' + '3' → 5
  'x' + 1 → !not-a-number
  true + 1 → !not-a-number
  none + 1 → empty
  'a' & none & 1 + 1 → "a2"
  none & none → empty
  'it''s' & "\\" → "it's\\\\"
  '007' == 7 → true
  '007' == '7' → false
  big == '12345678901234567890.1' → true
  '9' < '10' → true
  '9,5' < '10,5' → true
  'b' >= 'a' → true
  'x' == 1 → !not-a-number
  no == 'false' → true
  'TRUE' == true and '1' == true and false == '0' and 'x' != true → true
  'FALSE' or no → false
  '2026-03-12T09:00:00+05:00' < '2026-03-12T08:00:00Z' → true
  '2026-03-12T09:00:00+01:00' <= '2026-03-12T08:00:00Z' → true
  '2026-03-12T08:00:00.0001Z' < '2026-03-12T08:00:00.0002Z' → true
  none == '' → false
  '' == 0 → false
  none == null → true
  none != 1 → true
  none < 1 or none >= 1 → false
  none ?? 0 < 1 → true
  not 1 == 2 and not no → true
  true or 1 / 0 → true
  false and 1 / 0 → false
  if(true, 1, 1 / 0) → 1
  if(no, 1) → empty
  zero or '' or 'false' or none or 0 → false
  '0' and o → true
  exists('') and exists(no) and not exists(none) → true
  number(' +.50 ') → 0.5
  number('-1.5E3') → -1500
  number('-0.0') → 0
  number('') → empty
  number(none) → empty
  number('1,234') → !ambiguous-number
  number('1,234', ',') → 1.234
  number('1,234', '.') → 1234
  number('-1.234.567,8', ',') → -1234567.8
  number('1.5', ',') → !not-a-number
  number('0x10') → !not-a-number
  number('1e999999999') → !number-too-large
  round(2.5) & round(-2.5) → "3-3"
  round('1.005', 2) → 1.01
  round(1250, -2) → 1300
  round(1, 0.5) → !not-an-integer
  text(1.50) → "1.5"
  upper('ä') & lower('Ö') & trim(' x ') → "Äöx"
  substring('a😀bc', 2, 2) & substring('abc', 3) → "😀bc"
  length('a😀') → 2
  contains('abc', 'b') and not contains(none, 'b') → true
  max(o.a, date('2026010' & $this, 'yyyyMMdd')) → "2026-01-02"
  date('20240229', 'yyyyMMdd') → "2024-02-29"
  date('21000229', 'yyyyMMdd') → !not-a-date
  date('202603120915', 'yyyyMMdd') → !not-a-date
  date('202603120915', 'yyyyMMddHHmm') → "2026-03-12T09:15:00"
  date('1.3.26', 'd.M.yy') → "2026-03-01"
  date('202603', 'yyyyMM') → "2026-03"
  date('09:15:07.250', 'HH:mm:ss.SSS') → "09:15:07.250"
  date('2400', 'HHmm') → !not-a-date
  date('12-MAR-2026 12:05 am', 'dd-MMM-yyyy hh:mm a') → "2026-03-12T00:05:00"
  date('2026-03-12T09:15+01:00', "yyyy-MM-dd'T'HH:mmXXX") → "2026-03-12T09:15:00+01:00"
  date('2026-02-30T09:15Z', "yyyy-MM-dd'T'HH:mmXXX") → !not-a-date
  date('2026071', 'yyyyDDD') → "2026-03-12"
  date('20260312', 'yyyyMMdd[HHmm]') → "2026-03-12"
  date('202603120915', 'yyyyMMdd[HHmm]') → "2026-03-12T09:15:00"
  date('260312', if(no, 'yyyyMMdd', 'yyMMdd')) → "2026-03-12"
  date('260312', none) → !bad-date-pattern
  date('', 'yyyyMMdd') → empty
`,
);

it('gives issues, a fault or valid JSON for any run of tokens', () => {
  const tokens = "line|NAD|.1|.2|.*|[|]|(|)|,|'BY'|1|0|$this|$index|$parent| ?? | + | / | & | < | == | and |not |-";
  const calls = 'if(|sum(|max(|number(|join(|round(|substring(|date(';
  const source = fc.array(fc.constantFrom(...`${tokens}|${calls}`.split('|')), { maxLength: 7 });
  fc.assert(
    fc.property(source, (parts) => {
      const expression = parts.join('');
      if (issuesOf(`=${expression}`).length > 0) return;
      const result = evaluate(expression, order);
      if (result !== 'empty' && !result.startsWith('!')) JSON.parse(result);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
