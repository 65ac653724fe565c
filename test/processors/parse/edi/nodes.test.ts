import { describe, expect, it } from 'vitest';
import { ediOptions } from '../../../../processors/parse/edi/options.js';
import { interchange, parserOf, read } from './samples.js';

const loops = {
  line: { starts: 'LIN', holds: ['QTY', 'DTM'], loops: { charge: { starts: 'ALC', holds: ['MOA'] } } },
  NAD: { starts: 'NAD', holds: ['COM'] },
};
const body = "DTM+137'NAD+BY'COM+:EM*a:TE**b'LIN+1++:EN'QTY+21:3'ALC+A'MOA+8:1'ALC+C'DTM+2'LIN+2'UNS+S'QTY+99'";
const root = read('edifact', interchange(body, 'UNOC:4').replaceAll("'", "'\n"), { loops }).records[0].root();
const qualifiers = (nodes) => nodes.map((node) => node.qualifier());

describe('loops', () => {
  it('hides their segments from outside', () => {
    expect(qualifiers(root.children('line'))).toEqual(['1', '2']);
    expect(qualifiers(root.children('DTM'))).toEqual(['137']);
    expect(qualifiers(root.children('QTY'))).toEqual(['99']);
    expect(root.child('LIN')).toBeUndefined();
    expect(root.child('charge')).toBeUndefined();
  });

  it('nests them, and goes on in the outer one', () => {
    const line = root.child('line');
    expect(qualifiers(line.children('charge'))).toEqual(['A', 'C']);
    expect(line.child('DTM').qualifier()).toBe('2');
    expect(line.child('MOA')).toBeUndefined();
    expect(line.child('charge').parent()).toBe(line);
    expect(line.child('charge').json()).toBe('[["ALC","A"],["MOA",["8","1"]]]');
  });

  it('finds the members of a long message', () => {
    const long = read('edifact', interchange(`${"LIN+1'".repeat(100)}CNT+2'`), { loops }).records[0].root();
    expect([long.children('line').length, long.child('CNT').qualifier(), long.child('QTY')]).toEqual([
      100,
      '2',
      undefined,
    ]);
  });

  it.each([
    [
      { a: { starts: 'LIN' }, b: { starts: 'LIN' } },
      'loops.b.starts: LIN cannot start this loop: it already starts the loop a',
    ],
    [{ a: { starts: 'LIN', loops: { b: { starts: 'LIN' } } } }, 'loops.a.loops.b.starts'],
    [{ a: { starts: 'LIN', holds: ['QTY', 'LIN'] } }, 'loops.a.holds.1'],
    [{ a: { starts: 'LIN', holds: ['UNT'] } }, 'belongs to the envelope'],
    [{ QTY: { starts: 'LIN' } }, 'mistaken for the segment QTY'],
  ])('refuses %j', (impossible, message) => {
    expect(() => parserOf('edifact', { loops: impossible })).toThrow(message);
  });

  it('checks tags at any depth', () => {
    const { error } = ediOptions.safeParse({ loops: { a: { starts: 'LIN', loops: { b: { starts: 'qty' } } } } });
    expect(error.issues[0].path).toEqual(['loops', 'a', 'loops', 'b', 'starts']);
  });
});

describe('values', () => {
  const lin = root.child('line').child('LIN');
  const com = root.child('NAD').child('COM');

  it('leaves out what is blank, but for JSON', () => {
    expect([lin.valueAt(2, 0), lin.valueAt(3, 0), lin.valueAt(3, 1), lin.valueAt(9, 0)]).toEqual(
      Array(4).fill(undefined),
    );
    expect(lin.at(2)).toEqual([]);
    expect(lin.valueAt(3, 2)).toBe('EN');
    expect(lin.json()).toBe('["LIN","1","",["","EN"]]');
  });

  it('takes a plain element for its own first component', () => {
    expect([lin.valueAt(1, 1), lin.valueAt(1, 2)]).toEqual(['1', undefined]);
  });

  it('gives each repeat', () => {
    expect(com.at(1).map((repeat) => repeat.json())).toEqual(['["","EM"]', '["a","TE"]', '"b"']);
    expect(com.valueAt(1, 1)).toBe('a');
  });

  it('knows its place', () => {
    const [quantity] = root.child('line').child('QTY').at(1)[0].at(2);
    expect(quantity.place()).toEqual({ line: 7, record: 1, segment: 6, tag: 'QTY', element: '1.2' });
  });
});

describe('decode', () => {
  const parser = parserOf('edifact');
  const [record] = read('edifact', interchange()).json;

  it('takes JSON in any layout', () => {
    const foreign = JSON.stringify({ segments: [], ...record, extra: 1 }, null, 2);
    expect(JSON.parse(parser.decode(foreign).json().toString())).toEqual(record);
  });

  it.each([
    '',
    'null',
    JSON.stringify(record).slice(0, -9),
    ...[{ format: 'x12' }, { sender: 1 }, { segments: [] }, { segments: [['UNH', 1]] }, { segments: [['no tag']] }].map(
      (change) => JSON.stringify({ ...record, ...change }),
    ),
  ])('throws for what is no record (%#)', (json) => {
    expect(() => parser.decode(json)).toThrow();
  });
});
