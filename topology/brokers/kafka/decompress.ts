import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';

const require = createRequire(import.meta.url);
const JAVA_SNAPPY_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const JAVA_SNAPPY_HEADER = 16;

type Inflate = (bytes: Buffer) => Uint8Array;

/** By their number in a record batch's attributes. Each library is loaded when its first batch arrives. */
const CODECS: Record<number, { name: string; inflate: Inflate } | undefined> = {
  1: { name: 'gzip', inflate: (bytes) => gunzipSync(bytes) },
  2: { name: 'snappy', inflate: unsnappy },
  3: { name: 'lz4', inflate: (bytes) => (require('lz4js') as { decompress: Inflate }).decompress(bytes) },
  4: { name: 'zstd', inflate: (bytes) => (require('fzstd') as { decompress: Inflate }).decompress(bytes) },
};

export function decompress(codecNumber: number, bytes: Buffer): Buffer {
  const codec = CODECS[codecNumber];
  if (!codec) throw new Error(`a batch has the unknown compression ${codecNumber}`);
  try {
    const plain = codec.inflate(bytes);
    return Buffer.from(plain.buffer, plain.byteOffset, plain.length);
  } catch (cause) {
    throw new Error(`a batch is not valid ${codec.name}: ${(cause as Error).message}`, { cause });
  }
}

/** Java's producer frames its blocks; librdkafka sends a bare one. */
function unsnappy(bytes: Buffer): Uint8Array {
  const { uncompress } = require('snappyjs') as { uncompress: Inflate };
  if (!bytes.subarray(0, JAVA_SNAPPY_MAGIC.length).equals(JAVA_SNAPPY_MAGIC)) return uncompress(bytes);
  const blocks: Uint8Array[] = [];
  for (let at = JAVA_SNAPPY_HEADER; at < bytes.length;) {
    const end = at + 4 + bytes.readUInt32BE(at);
    blocks.push(uncompress(bytes.subarray(at + 4, end)));
    at = end;
  }
  return Buffer.concat(blocks);
}
