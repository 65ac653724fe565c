import { type Chunk, toBuffer } from '../../schemas/content.js';
import { errorCode, reasonOf } from '../workspace/file-errors.js';

/** One system call for many small outputs. */
export function joinChunks(chunks: readonly Chunk[]): Chunk {
  if (chunks.length === 1 && chunks[0] !== undefined) return chunks[0];
  return chunks.every((chunk) => typeof chunk === 'string') ? chunks.join('') : Buffer.concat(chunks.map(toBuffer));
}

/** Writes to standard output and waits until it is taken. The result is false if the reader has left. */
export function print(chunk: Chunk): Promise<boolean> {
  if (chunk.length === 0) return Promise.resolve(true);
  return new Promise((resolve, reject) => {
    process.stdout.write(chunk, (error) => {
      if (!error) resolve(true);
      else if (errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET') resolve(false);
      else reject(new Error(`cannot write the output: ${reasonOf(error)}`, { cause: error }));
    });
  });
}
