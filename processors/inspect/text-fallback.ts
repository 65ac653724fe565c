import type { Content } from '../../schemas/content.js';
import type { Parser } from '../../schemas/processor.js';
import { detectFormat } from '../parse/detect.js';
import { createTextParser } from '../parse/lines/text-parser.js';
import { HEAD_BYTES, peekText } from '../parse/text/encodings.js';
import { writeDataRecord } from '../parse/tree/data-record.js';
import { finish } from './document.js';
import { isBlank } from './text/pieces.js';

/** Control characters other than white space, Ctrl-Z and the escape of printer files. */
const BINARY = /[^\t-\r\cZ\x1b -\uFFFF]/; // eslint-disable-line no-control-regex
const NO_LINES = writeDataRecord('text', [], '{"line":[]}', { firstLine: 1 });

/**
 * The parser of a profile whose inspector accepts files of no format. An empty file gives a record without lines.
 * Other text gives its lines, if `readsLines` says that the profile's mapping would not pass them over.
 */
export function withTextFallback(detecting: Parser, readsLines: (text: Parser) => boolean): Parser {
  const text = createTextParser();
  let isWanted: boolean | undefined;
  const isLines = (content: Content): boolean =>
    !BINARY.test(peekText(content.slice(0, HEAD_BYTES))) && (isWanted ??= readsLines(text));
  return {
    ...detecting,
    read(content, notes) {
      if ((notes?.format ?? detectFormat(content)) !== undefined) return detecting.read(content, notes);
      if (finish(isBlank(content))) return [[text.decode(NO_LINES)]];
      return (isLines(content) ? text : detecting).read(content, notes);
    },
    decode: (json) => (json.startsWith('{"format":"text"') ? text : detecting).decode(json),
  };
}
