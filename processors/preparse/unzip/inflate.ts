import { Readable, type Transform } from 'node:stream';
import type { Content } from '../../../schemas/content.js';

export const ZLIB_OPTIONS = { chunkSize: 256 * 1024 };

/** Content as it comes out of one of zlib's streams, which reads no further ahead than it must. */
export async function* inflate(content: Content, inflater: Transform): AsyncGenerator<Buffer> {
  const source = Readable.from(content.chunks(), { highWaterMark: 1 });
  source.on('error', (error) => inflater.destroy(error));
  try {
    yield* source.pipe(inflater) as AsyncIterable<Buffer>;
  } finally {
    source.destroy();
  }
}
