import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { sniffEdi } from '../../../../processors/parse/edi/sniff.js';
import { interchange, parserOf, read, transmission, x12Interchange } from './samples.js';

const RUNS = { seed: 3, numRuns: 300 };

vi.setConfig({ testTimeout: 60_000 });
const TAGS = ['LIN', 'QTY', 'ALC', 'N1', 'FTX'];
const loops = { line: { starts: 'LIN', holds: ['QTY'], loops: { charge: { starts: 'ALC', holds: ['N1'] } } } };

const text = fc.string({ unit: fc.constantFrom(...'AUNZ19 a.=+:\'?*~|"\\\t\x01üû€…§🍵'), maxLength: 5 });
const repeat = fc.oneof(text, fc.array(text, { minLength: 2, maxLength: 3 }));
const element = fc.oneof(
  repeat,
  repeat,
  fc.array(repeat, { minLength: 2, maxLength: 3 }).map((repeats) => ({ repeats })),
);
const segment = fc
  .tuple(fc.constantFrom(...TAGS), fc.array(element, { maxLength: 3 }))
  .map(([tag, rest]) => [tag, ...rest]);
const sample = fc.record({
  bodies: fc.array(fc.array(segment, { maxLength: 6 }), { minLength: 1, maxLength: 2 }),
  marks: fc.shuffledSubarray([..."+:'?*~|^\x1d…§"], { minLength: 5, maxLength: 5 }),
});
const documents = fc.record({
  format: fc.constantFrom('edifact', 'x12', 'tradacoms'),
  samples: fc.array(sample, { minLength: 1, maxLength: 2 }),
});

/** An independent writer: each interchange's text, and the segments that its messages must give. */
function write({ format, samples }) {
  const messages = [];
  const texts = samples.map(({ bodies, marks }) => {
    if (format === 'tradacoms') return writeTradacoms(bodies, messages);
    const [component, separator, release, repeats, terminator] = marks;
    const isX12 = format === 'x12';
    const safe = (value) =>
      [...value].map((mark) => (!marks.includes(mark) ? mark : isX12 ? '_' : release + mark)).join('');
    const join = (value) => value.repeats?.map(join).join(repeats) ?? [value].flat().map(safe).join(component);
    const line = (parts) => parts.map(join).join(separator) + terminator;
    const own = bodies.map((body, index) => {
      const [reference, count] = [String(index + 1), String(body.length + 2)];
      const header = isX12 ? ['ST', '850', reference] : ['UNH', reference, ['ORDERS', 'D']];
      return [header, ...body, [isX12 ? 'SE' : 'UNT', count, reference]];
    });
    messages.push(
      ...JSON.parse(JSON.stringify(own), (_, value) => (isX12 && typeof value === 'string' ? safe(value) : value)),
    );
    const isa = [
      'ISA',
      '00',
      '',
      '00',
      '',
      'ZZ',
      'A',
      'ZZ',
      'B',
      '260312',
      '0915',
      repeats,
      '00501',
      '42',
      '0',
      'P',
      component,
    ];
    const count = String(own.length);
    const [head, tail] = isX12
      ? [
          isa.join(separator) + terminator + line(['GS', 'PO', 'A', 'B', '1', '2', '7']),
          line(['GE', count, '7']) + line(['IEA', '1', '42']),
        ]
      : [
          `UNA${component}${separator}.${release}${repeats}${terminator}${line(['UNB', ['UNOW', '4'], 'A', 'B', '1', '42'])}`,
          line(['UNZ', count, '42']),
        ];
    return Buffer.from(head + own.flat().map(line).join('') + tail);
  });
  return { texts, bytes: Buffer.concat(texts), messages };
}

/** Its delimiters are fixed, and nothing repeats. */
function writeTradacoms(bodies, messages) {
  const own = bodies.map((body, index) => [
    ['MHD', String(index + 1), ['ORDERS', '9']],
    ...body.map((parts) => parts.flatMap((part) => part.repeats ?? [part])),
    ['MTR', String(body.length + 2)],
  ]);
  messages.push(...own);
  const join = (value) =>
    [value]
      .flat()
      .map((each) => each.replace(/[+:'?]/g, '?$&'))
      .join(':');
  const line = ([tag, ...rest]) => `${tag}${rest.length > 0 ? '=' : ''}${rest.map(join).join('+')}'`;
  return Buffer.from(`STX=ANA:1+A+B+260312+42'${own.flat().map(line).join('')}END=${own.length}'`);
}

function wrap(bytes, width, lineBreak) {
  return Buffer.from(bytes.toString('latin1').replace(new RegExp(`[^]{${width}}`, 'g'), `$&${lineBreak}`), 'latin1');
}

const chunk = fc.integer({ min: 1, max: 60 });
const lineBreak = fc.constantFrom('\n', '\r\n', '\r');

it('gives the same segments whatever the delimiters, wrapping and chunks', () => {
  fc.assert(
    fc.property(documents, fc.integer({ min: 1, max: 120 }), lineBreak, chunk, (document, width, eol, chunk) => {
      const { bytes, messages } = write(document);
      const wrapped = wrap(bytes, width, eol);
      const { json } = read(document.format, wrapped, { chunk, strict: true });
      expect(json.map(({ segments }) => segments)).toEqual(messages);
      expect(json).toEqual(read(document.format, bytes).json);
      expect(sniffEdi(wrapped)).toBe(document.format);
    }),
    RUNS,
  );
});

it('gives the same records in UTF-16', () => {
  fc.assert(
    fc.property(documents, fc.boolean(), fc.constantFrom('', '\ufeff'), chunk, (document, swap, mark, chunk) => {
      const { bytes } = write(document);
      const wide = Buffer.from(mark + bytes.toString(), 'utf16le');
      expect(read(document.format, swap ? wide.swap16() : wide, { chunk }).json).toEqual(
        read(document.format, bytes).json,
      );
    }),
    RUNS,
  );
});

it('rejects a document that is cut off anywhere', () => {
  fc.assert(
    fc.property(documents, (document) => {
      const { bytes, texts } = write(document);
      for (let end = 0; end < bytes.length; end++) {
        if (end !== texts[0].length)
          expect(read(document.format, bytes.subarray(0, end)).refused, `${end}`).toBeDefined();
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 10 },
  );
});

it('never gives a message the sender of a cut-off interchange that its own was joined to', () => {
  const whole = { edifact: interchange(), x12: x12Interchange(), tradacoms: transmission() };
  for (const [format, text] of Object.entries(whole)) {
    const cut = text.replace(/SHOP|HARBOUR|5011/g, 'FIRST');
    const [{ sender, segments }] = read(format, text).json;
    for (let end = 1; end < cut.length; end++) {
      const { json } = read(format, cut.slice(0, end) + text);
      if (json.length > 0) expect(json.at(-1), `${format} ${end}`).toMatchObject({ sender, segments });
    }
  }
});

it('never crashes on damage, loses a segment in silence, or lets chunks change the faults', () => {
  const damage = fc.tuple(fc.nat(), fc.nat(12), fc.uint8Array({ maxLength: 3 }));
  fc.assert(
    fc.property(documents, damage, lineBreak, chunk, (document, [where, removed, added], eol, chunk) => {
      const { bytes, messages } = write(document);
      const at = where % bytes.length;
      const damaged = wrap(Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]), 40, eol);
      const outcome = ({ json, refused, rejected }) => ({ json, refused, rejected });
      const whole = read(document.format, damaged);
      expect(outcome(read(document.format, damaged, { chunk }))).toEqual(outcome(whole));
      if (whole.refused || whole.codes.some(Boolean)) return;
      expect(whole.json.map(({ segments }) => segments.length)).toEqual(messages.map(({ length }) => length));
    }),
    { ...RUNS, numRuns: RUNS.numRuns * 3 },
  );
});

/** All that a mapping can see of a node. It also holds the quick look-ups to their general twins. */
function view(node, depth = 0) {
  const place = { ...node.place(), line: undefined, record: undefined };
  const positions = [1, 2, 3].map((position) => {
    const nodes = node.at(position);
    expect(node.valueAt(position, 0)).toBe(nodes[0]?.value());
    for (const inner of [1, 2])
      expect(node.valueAt(position, inner)).toBe(nodes.flatMap((each) => each.at(inner))[0]?.value());
    return depth < 2 ? nodes.map((each) => view(each, depth + 1)) : [];
  });
  const named = [...TAGS, 'line', 'charge'].map((name) => node.children(name).map((child) => view(child)));
  return { place, positions, named, json: JSON.parse(node.json()), value: node.value(), qualifier: node.qualifier() };
}

it('decodes a record to one that a mapping cannot tell from the scanned one', () => {
  fc.assert(
    fc.property(documents, (document) => {
      const [scanned] = read(document.format, write(document).bytes, { loops }).records;
      const decoded = parserOf(document.format, { loops }).decode(scanned.json().toString());
      expect(decoded.json()).toEqual(scanned.json());
      expect(decoded.envelope).toEqual(scanned.envelope);
      expect(view(decoded.root())).toEqual(view(scanned.root()));
      for (const found of scanned.root().children('FTX')) {
        const [, first] = JSON.parse(found.json());
        expect(found.qualifier()).toBe([first?.repeats?.[0] ?? first].flat()[0] || undefined);
      }
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 3 },
  );
});
