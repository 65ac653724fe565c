import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unzipPreparser } from '../../../processors/preparse/unzip.js';
import { buildComponent } from '../../../schemas/build-component.js';
import { Rejection } from '../../../schemas/fault.js';
import { preparsed, soleFault } from './preparsing.js';

interface File {
  name: string | Buffer;
  data?: string | Buffer;
  method?: number;
  flags?: number;
  crc?: number;
  size?: number;
  offset?: number;
  zip64?: boolean;
}

/** Little-endian numbers, each with its width in bytes. */
function fields(...pairs: [width: number, value: number][]) {
  return Buffer.from(
    pairs.flatMap(([width, value]) => Array.from({ length: width }, (_, at) => (value / 256 ** at) & 255)),
  );
}

function zip(files: File[], count = files.length) {
  let [body, directory] = [Buffer.alloc(0), Buffer.alloc(0)];
  for (const { name, data = '', method = 8, flags = 0, zip64, offset = body.length, ...declared } of files) {
    const packed = method === 8 ? deflateRawSync(data) : Buffer.from(data);
    const { size = Buffer.byteLength(data), crc = crc32(data) } = declared;
    const extra = zip64 ? fields([2, 1], [2, 16], [8, size], [8, packed.length]) : Buffer.alloc(0);
    const sizes = zip64 ? Buffer.alloc(8, 255) : fields([4, packed.length], [4, size]);
    const lengths = fields([2, Buffer.byteLength(name)], [2, extra.length]);
    const header = [fields([2, 20], [2, flags], [2, method], [4, 0], [4, crc]), sizes, lengths];
    const names = [Buffer.from(name), extra];
    body = Buffer.concat([body, Buffer.from('PK\x03\x04'), ...header, ...names, packed]);
    directory = Buffer.concat([
      directory,
      Buffer.from('PK\x01\x02\0\0'),
      ...header,
      fields([10, 0], [4, offset]),
      ...names,
    ]);
  }
  const end = fields([4, 0], [2, count], [2, count], [4, directory.length], [4, body.length], [2, 0]);
  return Buffer.concat([body, directory, Buffer.from('PK\x05\x06'), end]);
}

const context = { profile: 'test', profileDir: '/', workspaceDir: '/' };
const unzip = (options = {}) => buildComponent('preparser', [unzipPreparser], { unzip: options }, context);
const run = async (bytes: Buffer, options = {}) => preparsed([await unzip(options)], bytes, 'in');
const joined = (...pieces: (string | Buffer)[]) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));

const places = zip([
  { name: 'readme.txt', data: 'Read me', method: 0 },
  { name: 'data/' },
  { name: 'data/DE.txt', data: 'a;b\n', zip64: true },
  { name: '__MACOSX/data/._DE.txt', data: 'x' },
  { name: 'data/.DS_Store', data: 'x' },
  { name: 'Thumbs.db', data: 'x' },
]);
const [readme, data] = [
  ['in!readme.txt', 'Read me'],
  ['in!data/DE.txt', 'a;b\n'],
];

describe('zip', () => {
  test('gives each file, without folders and litter', async () => {
    expect(await run(places)).toEqual([readme, data]);
    expect(await run(joined(places, '\r\n\0\0'))).toEqual([readme, data]);
  });

  test.each([{ members: 'de.TXT' }, { members: ['x', '??.*'] }, { members: 'data/*' }, { except: 'readme*' }])(
    'picks by %j',
    async (options) => expect(await run(places, options)).toEqual([data]),
  );

  test('lists the members when none is picked', async () => {
    expect(soleFault(await run(places, { members: '*.csv' })).message).toContain('"readme.txt", "data/DE.txt"');
  });

  test.each([
    ['Müller.csv', {}, 'Müller.csv'],
    [Buffer.from('M\x81ller.csv', 'latin1'), {}, 'Müller.csv'],
    [Buffer.from([0x8f, 0xe0]), { nameEncoding: 'cp866' }, 'Пр'],
    ['..\\..\\a\nb', {}, '../../a\uFFFDb'],
    ['x'.repeat(5000), {}, `…${'x'.repeat(200)}`],
  ])('reads name %# as text', async (name, options, expected) => {
    expect(await run(zip([{ name, data: 'a' }]), options)).toEqual([[`in!${expected}`, 'a']]);
  });

  const good = { name: 'a', data: 'abc' };
  test.each([
    ['truncated-archive', /cut off/, places.subarray(0, -30)],
    ['damaged-archive', /checksum of "b"/, zip([good, { name: 'b', data: 'x', crc: 1 }])],
    ['damaged-archive', /larger than it declares/, zip([{ ...good, size: 2 }])],
    ['damaged-archive', /smaller than it declares/, zip([{ ...good, size: 4 }])],
    ['damaged-archive', /overlap/, zip([good, { ...good, offset: 0 }])],
    ['damaged-archive', /more members/, zip([good, good], 1)],
    ['encrypted-archive', /encrypted/, zip([{ ...good, flags: 1 }])],
    ['unsupported-archive', /Deflate64/, zip([{ ...good, method: 9 }])],
    ['unsupported-archive', /7z/, Buffer.from('377abcaf271c0004', 'hex')],
    ['empty-archive', /no file/, zip([])],
    ['unzip-ratio', /1000 times/, zip([{ ...good, size: 1e9 }])],
    ['too-large', /8000 MB/, zip([{ ...good, size: 1e12, zip64: true }])],
    ['too-many-members', /50000/, zip([good], 60_000)],
  ])('refuses with %s %s', async (code, message, bytes) => {
    expect(soleFault(await run(bytes))).toMatchObject({ code, message: expect.stringMatching(message) });
  });
});

describe('gzip', () => {
  const two = joined(gzipSync('one\n'), gzipSync('two\n'));

  test('joins its members, however the bytes are cut', async () => {
    for (let chunkBytes = 1; chunkBytes <= two.length; chunkBytes++) {
      expect(await preparsed([await unzip()], joined(two, '\0\0'), 'in', chunkBytes)).toEqual([['in', 'one\ntwo\n']]);
    }
  });

  test.each([
    ['truncated-archive', two.subarray(0, -3)],
    ['damaged-archive', joined(two.subarray(0, -8), 'xxxx', two.subarray(-4))],
    ['damaged-archive', joined(two, '\0', two)],
    ['unsupported-archive', gzipSync(joined(Buffer.alloc(257), 'ustar\0'))],
    ['unzip-ratio', gzipSync(Buffer.alloc(20e6))],
  ])('refuses with %s', async (code, bytes) => expect(soleFault(await run(bytes)).code).toBe(code));

  test('takes very repetitive rows, unless the limit is lowered', async () => {
    const rows = gzipSync('4012345000009;12;PCE\n'.repeat(900_000));
    expect(await run(rows)).toHaveLength(1);
    expect(soleFault(await run(rows, { maxRatio: 100 })).code).toBe('unzip-ratio');
  });
});

test('a plain document passes, unless an archive is required', async () => {
  expect(await run(Buffer.from('PK;name'))).toEqual([['in', 'PK;name']]);
  expect(soleFault(await run(Buffer.from('PK;name'), { required: true })).code).toBe('not-an-archive');
});

test('archives inside an archive share its limits', async () => {
  const inner = { name: 'a.gz', data: gzipSync('x'.repeat(600)) };
  const chain = [await unzip(), await unzip({ maxSize: '1kB' })];
  expect(await preparsed(chain, zip([inner]), 'in')).toEqual([['in!a.gz', 'x'.repeat(600)]]);
  expect(soleFault(await preparsed(chain, zip([inner, inner]), 'in')).code).toBe('too-large');
});

test('damage gives a fault or the same text, never a crash', async () => {
  const archives = [zip([{ name: 'a.csv', data: 'a;b\n1;2\n' }]), gzipSync('a;b\n1;2\n')];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...archives),
      fc.nat(),
      fc.integer({ min: 1, max: 255 }),
      async (whole, at, mask) => {
        const bytes = Buffer.from(whole);
        bytes[4 + (at % (bytes.length - 4))]! ^= mask;
        const outcome = await run(bytes);
        if (!(outcome instanceof Rejection)) expect(outcome.map(([, text]) => text)).toEqual(['a;b\n1;2\n']);
      },
    ),
    { seed: 4, numRuns: 400 },
  );
});
