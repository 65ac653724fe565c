import type { Place } from './cluster.js';
import { createErrorFromCode, Decoder, Encoder, type KafkaError, type Link } from './link.js';
import type { AbortedTransaction } from './record-batch.js';

const READ_COMMITTED = 1;
const RESPONSE_BYTES = 8 << 20;

export interface Position extends Place {
  readonly offset: number;
}

export interface Fetched extends Place {
  readonly error: KafkaError | undefined;
  /** The offset after the last committed record. */
  readonly end: number;
  readonly aborted: readonly AbortedTransaction[];
  readonly batches: Buffer;
}

/**
 * Unlike kafkajs's fetch, it leaves the batches undecoded and fails partition by partition. The first partition that
 * has a batch gives it whole, however large.
 */
export async function requestFetch(
  link: Link,
  positions: readonly Position[],
  limits: { waitMs: number; partitionBytes: number },
): Promise<Fetched[]> {
  const request = new Encoder().writeInt32(-1).writeInt32(limits.waitMs).writeInt32(1).writeInt32(RESPONSE_BYTES);
  request.writeInt8(READ_COMMITTED).writeInt32(0).writeInt32(-1); // no fetch session
  request.writeInt32(positions.length);
  for (const { topic, partition, offset } of positions) {
    request.writeString(topic).writeInt32(1).writeInt32(partition).writeInt32(-1);
    request.writeInt64(offset).writeInt64(-1).writeInt32(limits.partitionBytes);
  }
  request.writeInt32(0); // no forgotten topics

  const bytes = await link.exchange('Fetch', 10, request);
  const input = new Decoder(bytes);
  const int64 = (): bigint => bytes.readBigInt64BE((input.offset += 8) - 8);
  input.forward(4); // throttle time
  const errorCode = input.readInt16();
  if (errorCode) throw createErrorFromCode(errorCode);
  input.forward(4); // session
  return input
    .readArray(() => {
      const topic = input.readString();
      return input.readArray((): Fetched => {
        const partition = input.readInt32();
        const code = input.readInt16();
        input.forward(8); // high watermark
        const end = Number(int64());
        input.forward(8); // log start
        const aborted = input.readArray(() => ({ producerId: int64(), firstOffset: Number(int64()) }));
        const size = Math.max(input.readInt32(), 0);
        const batches = bytes.subarray(input.offset, (input.offset += size));
        return { topic, partition, error: code ? createErrorFromCode(code) : undefined, end, aborted, batches };
      });
    })
    .flat();
}
