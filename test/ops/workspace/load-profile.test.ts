import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { convert, loadProfile, WorkspaceError } from '../../../ops/index.js';
import { scratch } from '../scratch.js';

const load = (yaml: string | Buffer) => loadProfile('orders.yaml', { content: Buffer.from(yaml) });
/** What a profile makes of a small document, on one line. */
const output = async (yaml: string | Buffer) =>
  (await convert(await load(yaml), '{"a":"A"}')).outputs.join('').replace(/\n *|(?<=":) /g, '');

async function failure(yaml: string | Buffer) {
  const error = await load(yaml).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(WorkspaceError);
  return error as WorkspaceError;
}

/** Each problem as its position, the text that it underlines, and its words. */
async function problems(yaml: string | Buffer) {
  return (await failure(yaml)).problems.map(({ line, column = 1, excerpt, message, suggestion }) => [
    `${line}:${column}`,
    excerpt?.text.slice(column - 1, column - 1 + excerpt.length),
    `${message} | ${suggestion}`,
  ]);
}

afterEach(() => {
  vi.unstubAllEnvs();
});

describe('values', () => {
  test('keep their text and their order', async () => {
    const yaml =
      'map: { z: 00123, 2: 004010, 1.10: 1.10, x: 0x1F, n: 12345678901234567890, c: NO, t: TRUE, b: true, s: !!str 5, d: 2026-03-12 }';
    expect(await output(yaml)).toBe(
      '{"z":"00123","2":"004010","1.10":1.10,"x":"0x1F","n":12345678901234567890,"c":"NO","t":"TRUE","b":true,"s":"5","d":"2026-03-12"}',
    );
  });

  test.each(['004010', '1.10', '850', '1e3', '12345678901234567890'])('keep %s in an option', async (text) => {
    expect((await load(`sources: [http: { path: ${text} }]`)).sources).toMatchObject([{ path: text }]);
  });

  test('may be True or FALSE where an option wants a boolean', async () => {
    expect((await load('together: True')).together).toBe(true);
    expect((await load('together: FALSE')).together).toBe(false);
  });

  test('may hold a no-break space in their text', async () => {
    expect(await output('map:\n  a: Note:\u00a0soon')).toBe('{"a":"Note:\u00a0soon"}');
  });

  test('may be shared through anchors and merges', async () => {
    expect(await output('map:\n  one: &x { a: =a, b: 1 }\n  two: *x\n  three: { <<: *x, b: 2 }')).toBe(
      '{"one":{"a":"A","b":1},"two":{"a":"A","b":1},"three":{"a":"A","b":2}}',
    );
  });

  const text = 'map:\r\n  city: Köln\r\n  block: >-\r\n    =a &\r\n    a\r\n';
  test.each([
    ['a byte-order mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ])('are read from a Windows file with %s', async (_, bytes) => {
    expect(await output(bytes)).toBe('{"city":"Köln","block":"AA"}');
  });

  test('are not guessed from a legacy code page, which comments may have', async () => {
    expect((await failure(Buffer.from(text, 'latin1'))).message).toMatch(/^orders.yaml:2:10 .*not UTF-8/);
    expect(await output(Buffer.from('# Köln\nmap: { a: =a }', 'latin1'))).toBe('{"a":"A"}');
  });
});

describe('a mistake', () => {
  test('is printed with its line, underlined', async () => {
    expect((await failure("map:\n  lines:\n    quantity: =nubmer(QTY['21'].1.2)\n")).message).toBe(
      [
        'orders.yaml:3:16  unknown function "nubmer"',
        "  quantity: =nubmer(QTY['21'].1.2)",
        '             ^^^^^^ did you mean number?',
      ].join('\n'),
    );
  });

  test.each([
    ['single quotes', "map:\n  a: '=''x'' & nubmer(a)'", '2:16'],
    ['double quotes', 'map:\n  a: "=\\"\\u00e4\\t\\U0001F600\\" & \\\n    nubmer(a)"', '3:5'],
    ['a folded block', 'map:\n  a: >- # note\n    =a &\n\n      nubmer(a)\n', '5:7'],
    ['a literal block', 'map:\r\n  a: |\r\n    =a &\r\n    nubmer(a)\r\n', '4:5'],
    ['a plain value on two lines', 'map:\n  a: =a &\n    nubmer(a)', '3:5'],
    ['an anchor that is used twice', 'map:\n  a: &x =nubmer(a)\n  b: *x', '2:10'],
    ['the key', 'key: =nubmer(a)', '1:7'],
  ])('is found inside %s', async (_, yaml, position) => {
    expect(await problems(yaml)).toEqual([[position, 'nubmer', expect.stringContaining('did you mean number?')]]);
  });

  test.each([
    ['sinsk: []', '1:1', 'sinsk', 'did you mean sinks?'],
    ['name: a\nname: b', '2:1', 'name', 'given twice'],
    ['map:\n  1: a\n  "1": b', '3:3', '"1"', 'given twice'],
    ['name: my orders', '1:7', 'my orders', 'letters, digits'],
    ['preparse: [unzap]', '1:12', 'unzap', 'did you mean unzip'],
    ['key: BGM.2', '1:6', 'BGM.2', 'starts with "="'],
    ['together: yes', '1:11', 'yes', 'write true'],
    ['map:\nrender: json', '1:1', 'map', 'the map is empty'],
    ['sources:\n  http: { path: a }', '1:1', 'sources', 'expected a list'],
    ['sinks:\n  - file: {}', '2:5', 'file', '"dir" is missing'],
    ['sinks:\n  - file:\n    dir: out', '3:5', 'dir', 'indent it under file'],
    ['sources:\n  - inbox: { edifcat: {} }', '2:14', 'edifcat', 'did you mean edifact?'],
    ['map:\n\ta: 1', '2:1', '\t', 'indent with spaces'],
    ['map:\n  @id: =a', '2:3', '@id', 'write "@id"'],
    ['map:\n  a: =a ? b : c', '2:13', ':', 'if(test, a, b)'],
    ["map:\n  a: ='Ref: ' & a", '2:11', ':', 'in double quotes'],
    ["map: { a: =NAD['BY'].2 }", '1:15', '[', 'in double quotes'],
    ['map: { a: =if(a, b, c) }', '1:16', ',', 'at a comma'],
    ["map:\n  a: ='No #' & a", '2:11', '#', 'cuts this expression short'],
    ['map:\n  a: Dock #4', '2:11', '#', 'cuts this text short'],
    ['sinks:\n  - file: { dir: ${OUT} }', '2:18', '${OUT}', 'needs quotes'],
    ['map:\n  a: "=a\n  b: 1\n', '2:6', '"', 'never closed'],
    ['```yaml\nname: a\n```', '1:1', '```yaml', 'Markdown fence'],
    ['name:\u00a0a\nrender: json', '1:6', '\u00a0', 'no-break space'],
    ['map:\n  a:\n    b:\u00a0=a', '3:7', '\u00a0', 'no-break space'],
    ['map:\n  a:\n  \u00a0\u00a0b: =a', '3:3', '\u00a0', 'no-break space'],
    ['map:\n  a: \u00a0=a', '2:6', '\u00a0', 'no-break space'],
    ['map:\n  a: *b', '2:6', '*b', 'no anchor'],
    ['map:\n  a: !x y', '2:6', '!x', 'put it in quotes'],
    ['name: a\n---\nname: b', '2:1', '---', 'one YAML document'],
    ['sinks: [reply]', '1:9', 'reply', 'no http source'],
    ['sources: [file: { dir: a }]\nsinks: [file: { dir: ./a/ }]', '2:9', 'file: { dir: ./a/ }', 'come in again'],
    ['sources: [topic: { name: a }]\nsinks: [topic: { name: a }]', '2:9', 'topic: { name: a }', 'come in again'],
  ])('is explained in %j', async (yaml, position, underlined, words) => {
    expect(await problems(yaml)).toEqual([[position, underlined, expect.stringContaining(words)]]);
  });

  test('does not hide the next', async () => {
    const yaml = 'nmae: a\nsources: [htp: {}]\nmap: { a: =nubmer(a) }\nrender: jsno\n';
    expect((await problems(yaml)).map(([position]) => position)).toEqual(['1:1', '2:11', '3:12', '4:9']);
  });

  test.each([
    ['# nothing\n', 'is empty'],
    ['- a', 'expected a map'],
    ['map: &a { b: *a }', 'inside its own anchor'],
    [
      ['a0: &a0 x', ...Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)].join('\n'),
      'more than 200000 values',
    ],
  ])('in the whole file is refused (%#)', async (yaml, words) => {
    expect((await failure(yaml)).message).toContain(words);
  });
});

describe('an environment variable', () => {
  test('is put into text, with a default and an escape', async () => {
    vi.stubEnv('CREEL_TEST_A', '007');
    vi.stubEnv('CREEL_TEST_B', '${CREEL_TEST_A}');
    const yaml = 'map:\n  a: ${CREEL_TEST_A}\n  b: x${CREEL_TEST_B}\n  c: ${CREEL_TEST_UNSET:-5}\n  d: $${A}';
    expect(await output(yaml)).toBe('{"a":"007","b":"x${CREEL_TEST_A}","c":"5","d":"${A}"}');
  });

  test('is a number or a boolean only where the option needs one', async () => {
    vi.stubEnv('CREEL_TEST_A', '201');
    const profile = await load(
      'together: ${CREEL_TEST_UNSET:-true}\nsources: [http: { path: a }]\nsinks:\n  - reply: { status: "${CREEL_TEST_A}" }\n  - topic: { name: "${CREEL_TEST_A}" }',
    );
    expect(profile).toMatchObject({
      together: true,
      sinks: [{ reply: { status: 201 } }, { target: { topic: '201' } }],
    });
  });

  test('is one located problem if it is not set', async () => {
    expect(await problems('sources:\n  - http:\n      path: in/${CREEL_TEST_UNSET}')).toEqual([
      ['3:16', '${CREEL_TEST_UNSET}', expect.stringContaining('CREEL_TEST_UNSET is not set')],
    ]);
  });

  test('never becomes an expression', async () => {
    vi.stubEnv('CREEL_TEST_A', "=a & 'x'");
    expect(await output('map:\n  a: ${CREEL_TEST_A}')).toBe(`{"a":"=a & 'x'"}`);
    expect((await failure("map:\n  a: ='${CREEL_TEST_A}'")).message).toContain('cannot be part of an expression');
    expect((await failure('key: ${CREEL_TEST_A}')).message).toContain('marks an expression');
  });

  test.each(['hunter2', 'hun"ter2', `hunter2${'x'.repeat(100)}`])('is never shown (%#)', async (secret) => {
    vi.stubEnv('CREEL_TEST_A', secret);
    const error = await failure('together: ${CREEL_TEST_A}\nrender: x${CREEL_TEST_A}');
    expect(error.problems).toHaveLength(2);
    expect(JSON.stringify(error.problems) + error.message).not.toContain('ter2');
  });
});

test('a profile is named after its file, and finds the workspace around it', async () => {
  const dir = scratch({ 'creel.yaml': '', 'profiles/acme/invoices.yml': 'sinks: [file: { dir: out }]' });
  const profile = await loadProfile(join(dir, 'profiles/acme/invoices.yml'));
  expect(profile).toMatchObject({
    name: 'invoices',
    mapper: undefined,
    sinks: [{ target: { dir: join(dir, 'out') } }],
  });
});
