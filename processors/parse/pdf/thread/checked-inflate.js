import { inflateRawSync, inflateSync } from 'node:zlib';

const LIMIT = { maxOutputLength: 256_000_000 };
const ZLIB_HEADER_BYTES = 2;

/**
 * Inflates a stream and verifies its checksum. Some writers leave out the checksum or the last, empty block, which
 * loses nothing: that gives undefined.
 * @param {Uint8Array} bytes
 * @returns {Buffer | undefined}
 */
export function checkedInflate(bytes) {
  try {
    return inflateSync(bytes, LIMIT);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'Z_BUF_ERROR') throw error;
    const isFlushed = /0000ffff(0d|0a)*$/.test(Buffer.from(bytes.subarray(-6)).toString('hex'));
    if (!isFlushed && bytes.length > ZLIB_HEADER_BYTES) inflateRawSync(bytes.subarray(ZLIB_HEADER_BYTES), LIMIT);
    return undefined;
  }
}

/**
 * Checks the streams that pdf.js inflates with its own code, which knows no checksum: packed objects, and the reusable
 * drawings that often hold a whole page's text.
 * @param {Buffer} file not encrypted
 */
export function checkNestedStreams(file) {
  for (let from = 0, at; (at = file.indexOf('stream', from)) >= 0;) {
    const before = file.toString('latin1', Math.max(from, at - 4096), at);
    from = at + 'stream'.length;
    if (!before.trimEnd().endsWith('>>')) continue;
    const end = file.indexOf('endstream', from);
    if (end < 0) return;
    const dictionary = before.slice(before.lastIndexOf('obj') + 1);
    if (/\/(Subtype\s*\/Form|ObjStm)\b/.test(dictionary) && /\/Filter\s*(\[\s*)?\/FlateDecode/.test(dictionary)) {
      checkedInflate(file.subarray(file.indexOf('\n', from) === from + 1 ? from + 2 : from + 1, end));
    }
    from = end + 'endstream'.length;
  }
}
