import { createGunzip } from 'node:zlib';
import { ContentRange } from '../../../schemas/content-views.js';
import type { Content, Scratch } from '../../../schemas/content.js';
import type { Allowance } from './allowance.js';
import { cutOff, damaged, isZlibError } from './archive-faults.js';
import { inflate, ZLIB_OPTIONS } from './inflate.js';

/** The members of a gzip file are pieces of one document, as they are for `gunzip`. */
export async function gunzipInto(room: Scratch, content: Content, allowance: Allowance): Promise<void> {
  const gunzip = createGunzip(ZLIB_OPTIONS);
  try {
    for await (const chunk of inflate(content, gunzip)) {
      allowance.takeBytes(chunk.length);
      room.write(chunk);
      allowance.checkRatio(room.size, gunzip.bytesWritten);
    }
  } catch (error) {
    if (!isZlibError(error)) throw error;
    throw error.code === 'Z_BUF_ERROR' ? cutOff() : damaged(error.message);
  }
  // zlib takes a zero byte after a member for padding, and stops without a word whatever follows it.
  for (const rest of new ContentRange(content, gunzip.bytesWritten, content.size - gunzip.bytesWritten).chunks()) {
    if (rest.some((byte) => byte !== 0)) throw damaged('other data follows its end');
  }
}
