import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { decodeChunks } from '../../parse/text/decode.js';
import type { Steps } from '../document.js';

export const START_OVER = Symbol('start over');

/**
 * A document's text as the parsers decode it. If they would refuse it, it comes again, a character for each byte:
 * a stray byte must not hide a keyword, and so send the file to another profile.
 */
export function* textPieces(content: Content, encoding: string | undefined): Generator<string | typeof START_OVER> {
  try {
    yield* decodeChunks(content, encoding);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    yield START_OVER;
    let isFirst = true;
    for (const chunk of content.chunks()) {
      yield isFirst ? chunk.toString('latin1').replace(/^\xEF\xBB\xBF/, '') : chunk.toString('latin1');
      isFirst = false;
    }
  }
}

export function* isBlank(content: Content): Steps<boolean> {
  for (const piece of textPieces(content, undefined)) {
    if (piece === START_OVER || /[^\s\cZ]/.test(piece)) return false;
    yield;
  }
  return true;
}

export function wholeText(content: Content, encoding: string | undefined): string {
  const pieces = [...textPieces(content, encoding)];
  return pieces.slice(pieces.indexOf(START_OVER) + 1).join('');
}
