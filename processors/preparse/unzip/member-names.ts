import { isUtf8 } from 'node:buffer';
import { type Entry, getFileNameLowLevel } from 'yauzl';
import { codePages } from '../../parse/text/encodings.js';

const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const LONGEST_SHOWN = 200;
const LITTER = /(^|\/)(__MACOSX\/|(\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$)/i;

/** Many tools write UTF-8 without saying so. */
export function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry, encoding?: string): string {
  const isUnicode = isUtf8(fileNameRaw);
  const name =
    encoding === undefined || isUnicode || extraFields.some(({ id }) => id === UNICODE_PATH_FIELD)
      ? getFileNameLowLevel(generalPurposeBitFlag | (isUnicode ? UTF8_FLAG : 0), fileNameRaw, extraFields, false)
      : codePages().decode(fileNameRaw, encoding).replaceAll('\\', '/');
  return name.normalize();
}

export function isFolderOrLitter(name: string): boolean {
  return name.endsWith('/') || LITTER.test(name);
}

/** A name that is safe in a message or a header. The end of a long one says the most. */
export function shown(name: string): string {
  const short = name.length > LONGEST_SHOWN ? `…${name.slice(-LONGEST_SHOWN)}` : name;
  return short.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu, '\uFFFD');
}

/** A pattern without a slash is tried on the name without its folders. */
export function isNamedBy(patterns: readonly string[], name: string): boolean {
  const path = name.toLowerCase();
  const base = path.slice(path.lastIndexOf('/') + 1);
  return patterns.some((pattern) => fits(pattern.normalize().toLowerCase(), pattern.includes('/') ? path : base));
}

/** Goes back to the last star only, so that no name can make it slow as it could a regular expression. */
function fits(pattern: string, text: string): boolean {
  let [at, star, resume] = [0, -1, 0];
  for (let index = 0; index < text.length;) {
    if (pattern[at] === '*') [star, resume] = [at++, index];
    else if (pattern[at] === '?' || pattern[at] === text[index]) [at, index] = [at + 1, index + 1];
    else if (star >= 0) [at, index] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(at));
}
