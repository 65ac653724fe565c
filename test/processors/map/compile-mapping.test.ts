import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { compileKey, compileMapping } from '../../../processors/map/compile-mapping.js';
import { defineFunction } from '../../../processors/map/functions/definition.js';
import { renderers } from '../../../processors/render/registry.js';
import { ConfigError } from '../../../schemas/config-error.js';
import { describeFault, type Fault } from '../../../schemas/fault.js';
import type { Tree } from '../../../schemas/tree.js';
import { context, edifact, issuesOf, recordOf, run, yamlTree } from './harness.js';

const fixture = (path: string) => readFileSync(new URL(`../../fixtures/cases/${path}`, import.meta.url));

it.each([
  ['orders', 'order.edi', 'order.json'],
  ['purchase-orders', 'purchase-order.x12', 'purchase-order.xml'],
  ['calculator', 'calculation.xml', 'calculation.xml'],
])('gives the expected bytes for %s', async (name, input, expected) => {
  const yaml = fixture(`profiles/${name}.yaml`).toString();
  const profile = parse(yaml) as Record<string, object>;
  const [format, parseOptions] = Object.entries(profile.parse!)[0]!;
  const [kind, options] = Object.entries(profile.render!)[0]!;
  const component = renderers.find((renderer) => renderer.kind === kind)!;
  const renderer = await component.create(component.options.parse(options), context);
  const record = await recordOf(format, fixture(`input/${input}`), parseOptions);
  const mapped = run((yamlTree(yaml) as Map<string, Tree>).get('map')!, record);
  expect(renderer.one(mapped as string)).toBe(fixture(`expected/${expected}`).toString());
});

describe('target nodes', async () => {
  const record = await recordOf(
    'json',
    '{"id":"7","l":[{"k":"a","n":"1"},{"k":"b","n":"N/A"},{"k":"a","n":"3"}],"tags":["x","y"]}',
  );

  it.each([
    [
      '{ z: 1.0, "1": true, a: null, t: text, e: "", o: {}, l: [] }',
      '{"z":1.0,"1":true,"a":null,"t":"text","e":"","o":{},"l":[]}',
    ],
    ['{ a: =none, b: { c: { d: =none } }, e: =id }', '{"e":"7"}'],
    ['{ a: =none }', '{}'],
    ['=none', 'null'],
    ['[1, =none, { a: =id }, { $if: false, $value: 2 }]', '[1,{"a":"7"}]'],
    [`{ $$ref: "='=A1'" }`, '{"$ref":"=A1"}'],
    ['{ $if: =id == 8, a: 1 }', undefined],
    ['{ $if: =id == 7, a: 1 }', '{"a":1}'],
    ['{ a: { $each: =none, x: 1 }, b: { $each: =id, x: =$this } }', '{"a":[],"b":[{"x":"7"}]}'],
    ['{ $each: =tags, $value: =$index & $this & $parent.id }', '["1x7","2y7"]'],
    ['{ $each: 2, $value: =id & $index }', '["71","72"]'],
    ['{ $each: =count(l) - 1, $value: { $$i: =$index } }', '[{"$i":1},{"$i":2}]'],
    ['{ $each: [3, =tags, =1 + 1], $value: =$this }', '[3,"x","y",2]'],
    ['{ $each: =none ?? tags, $value: =$this }', '["x","y"]'],
    [`{ $each: =l, $let: { q: =number(n) }, $if: "=n != 'N/A'", $value: =$q }`, '[1,3]'],
    [`{ $each: =l, $let: { x: =k }, $if: "=$x == 'a'", $value: =$index }`, '[1,3]'],
    [
      `{ $let: { r: =l, k: b, p: 3 }, a: =count($r), b: "=$r[$k].n", c: "=$r[$p].n", d: =$r.k }`,
      '{"a":3,"b":"N/A","c":"3","d":"a"}',
    ],
    ['{ $let: { a: 1, b: =$a + 1 }, x: { $let: { a: =$a + $b }, $value: =$a }, y: =$a }', '{"x":3,"y":1}'],
    ['{ a: { "@id": =id, $value: x } }', '{"a":{"@id":"7","$value":"x"}}'],
    ['{ a: 1, b: { $name: =l.k & id, $value: 2 }, c: 3 }', '{"a":1,"a7":2,"c":3}'],
    ['{ $name: =l.k, x: 1 }', '{"a":{"x":1}}'],
    ['{ x: { $each: =l, $name: =k, $value: =n } }', '{"a":["1","3"],"b":["N/A"]}'],
    ['{ x: { $each: =tags, $name: =$this, $unique: true, $value: =$index } }', '{"x":1,"y":2}'],
  ])('%s', (yaml, expected) => expect(run(yamlTree(yaml), record)).toBe(expected));

  it.each([
    ['{ a: 1, x: { $name: =l.k, $value: 2 } }', 'duplicate-name', 'x'],
    ['{ x: { $name: =l.k, $value: 2 }, a: 1 }', 'duplicate-name', 'a'],
    ['{ x: { $each: =l, $name: =k, $unique: true, $value: =n } }', 'duplicate-name', 'x[3]'],
    ['{ x: { $name: =none, $value: 2 } }', 'empty-name', 'x'],
    ['{ x: { $each: =-1, $value: 2 } }', 'bad-count', 'x'],
    ['{ x: { $each: 1000, y: { $each: 1000, $value: 2 } } }', 'bad-count', 'x[100].y'],
    ['{ x: [1, { $each: =l, y: =n + 1 }] }', 'not-a-number', 'x[2][2].y'],
  ])('%s is a fault', (yaml, code, field) => {
    expect(run(yamlTree(yaml), record)).toMatchObject({ code, place: { field } });
  });

  it.each(['$this', '$root', '*', '$this.*'])('repeats over a top-level array with %s', async (path) => {
    const map = yamlTree(`{ $each: "=${path}", $value: =a }`);
    expect(run(map, await recordOf('json', '[{"a":1},{"a":2}]'))).toBe('[1,2]');
  });

  it('keeps hostile text as text, in config and in documents', () => {
    const pieces = ['"', "'", '`', '\\', '${', '}', '*/', '\n', '\u2028', '\ud800', '\0', '__proto__', 'a'];
    const hostile = fc.string({ unit: fc.constantFrom(...pieces) });
    return fc.assert(
      fc.asyncProperty(hostile, hostile, async (key, text) => {
        const map = new Map([
          [`f${key}`, text],
          ['path', `=\`${`k${key}`.replaceAll('`', '``')}\``],
          ['literal', `='${text.replaceAll("'", "''")}'`],
        ]);
        const mapped = run(map, await recordOf('json', JSON.stringify({ [`k${key}`]: text })));
        expect(mapped).toBe(JSON.stringify({ [`f${key}`]: text, path: text, literal: text }));
      }),
      { seed: 1 },
    );
  });
});

describe('faults', async () => {
  const record = await edifact('BGM+220+X', 'LIN+1', 'QTY+21:1', 'LIN+2', 'QTY+59:2', 'QTY+21:12x');

  it.each([
    'number($q)',
    "number(QTY['21'].1.2)",
    "number(PRI.1.2 ?? QTY['21'].1.2)",
    "number(if(PRI, PRI.1.2, QTY['21'].1.2))",
    "LIN.1 * QTY['21'].1.2",
    "0 < QTY['21'].1.2",
    '-$chosen',
    '$trimmed + 1',
    'round(1, $q)',
    'sum(QTY, $this.1.2)',
    'max(QTY.1.2)',
    'QTY[$this.1.2 < 2].1',
  ])('locates %s at both ends', (expression) => {
    const map = yamlTree(`
      lines:
        $each: =line
        $let:
          q: =QTY['21'].1.2
          chosen: =PRI.1.2 ?? $q
          trimmed: =PRI.1.2 ?? trim($q)
        quantity: =${expression}`);
    expect(describeFault(run(map, record) as Fault)).toMatch(
      /segment 7 \(QTY\), element 1\.2: "12x" is not a number\n {2}in field lines\[2]\.quantity$/,
    );
  });

  it('names the way out for a comma', async () => {
    expect(run('=number(row.n)', await recordOf('csv', 'a;n\nx;1,234\n'))).toMatchObject({
      place: { line: 2, path: 'row[1].n' },
      hint: expect.stringContaining("number(x, ',')") as string,
    });
  });

  it('compiles a key', () => {
    expect(compileKey("=BGM.2 & '-' & count(line)")(record)).toBe('X-2');
    expect(compileKey('=none')(record)).toBeUndefined();
    expect(compileKey('=BGM.2 + 1')(record)).toMatchObject({ faults: [{ place: { tag: 'BGM', field: 'key' } }] });
    expect(() => compileKey('=nubmer(1)')).toThrow(ConfigError);
  });

  it('takes a function of the caller', () => {
    const twice = defineFunction({
      name: 'twice',
      summary: 'The text, twice.',
      parameters: [{ name: 'text', type: 'text' }],
      returns: 'text',
      implementation: (text) => text + text,
    });
    expect(compileMapping('=twice(BGM.2)', { functions: [twice] }).map(record)).toBe('"XX"');
  });
});

describe('config mistakes', () => {
  it.each([
    ['=1 + nubmer(a)', 'nubmer', 'unknown function "nubmer"', 'did you mean number?'],
    ['=round()', 'round()', 'round takes 1 or 2 arguments, not 0', 'round(number, places?)'],
    ['=$idnex', '$idnex', 'unknown variable "$idnex"', 'did you mean $index?'],
    ['=$index', '$index', 'there is no $index here', '$each'],
    ['=a = 1', '=', 'unexpected "="', '=='],
    ['=a && b', '&', 'unexpected "&"', 'and'],
    ["=a['BY]", "'BY]", 'never closed', 'close it'],
    ['=(a + 1', '1', 'expected ")"', ''],
    ['=', '=', 'expected a value', ''],
    ['=a b', 'b', 'expected an operator', 'backticks'],
    ['=a.order-id', 'order-id', 'a name or a subtraction', 'backticks'],
    ['=cbc:ID', ':', 'unexpected', 'prefix'],
    ['=a.0', '0', 'count from 1', ''],
    ['=a[0]', '0', 'from 1', ''],
    ['=1 < 2 < 3', '<', 'chained', 'and'],
    ['=max(number(a), b)', 'number(a)', 'expected a list', 'if(a > b'],
    ['=max(a, 0)', '0', 'for each item', 'if(a > b'],
    ["=number(a, ';')", "';'", 'no decimal mark', "','"],
    ["=date(a, 'YYYYMMDD')", "'YYYYMMDD'", 'unknown field YYYY', 'yyyy'],
    ["=date(a, 'yyyymmdd')", "'yyyymmdd'", 'minutes but no hours', 'MM is the month'],
    ["=date(a, 'yyyyMMddhhmm')", "'yyyyMMddhhmm'", 'both h and a', 'HH'],
  ])('%s', (source, culprit, message, hint) => {
    const [issue, ...others] = issuesOf(new Map([['v', source]]));
    const { start, end } = issue!.at as { start: number; end: number };
    expect([issue!.path, source.slice(start, end), others]).toEqual([['v'], culprit, []]);
    expect(issue!.message).toContain(message);
    expect(issue!.hint ?? '').toContain(hint);
  });

  it('reports them all', () => {
    const issues = issuesOf(yamlTree('{ a: { $eahc: =l, b: [=f(1)] }, c: { $each: line, d: =$x }, e: { $if: =1 } }'));
    expect(issues.map(({ path }) => path.join('.')).sort()).toEqual(['a.$eahc', 'a.b.0', 'c.$each', 'c.d', 'e']);
    expect(issues[0]).toMatchObject({ at: 'key', hint: 'did you mean $each?' });
  });
});
