import { createHash } from 'node:crypto';

const LONGEST_KEY = 1024;

/** A key is copied to every record, so a long one is replaced by its digest, which orders just as well. */
export function boundedKey(key: Buffer): Buffer {
  return key.length <= LONGEST_KEY ? key : Buffer.from(createHash('sha256').update(key).digest('hex'));
}

const SEED = 0x9747b28c;
const MIX = 0x5bd1e995;

/** Kafka's murmur2, made positive as the Java client does, so that a key has the same partition everywhere. */
export function hashKey(key: Buffer): number {
  let hash = SEED ^ key.length;
  let index = 0;
  for (; index + 4 <= key.length; index += 4) {
    const word = Math.imul(key.readInt32LE(index), MIX);
    hash = Math.imul(hash, MIX) ^ Math.imul(word ^ (word >>> 24), MIX);
  }
  if (index < key.length) hash = Math.imul(hash ^ key.readUIntLE(index, key.length - index), MIX);
  hash = Math.imul(hash ^ (hash >>> 13), MIX);
  return (hash ^ (hash >>> 15)) & 0x7fffffff;
}
