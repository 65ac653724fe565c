import type { Content } from '../../../schemas/content.js';
import { codePages, markingOf } from '../../parse/text/encodings.js';

/** Enough for the longest licence in a comment, or an internal subset. */
const HEAD_BYTES = 1 << 20;
const PROLOG = /\s+|<!--.*?-->|<\?.*?\?>/sy;
const LITERAL = `"[^"]*"|'[^']*'`;
const DOCTYPE = new RegExp(`<!DOCTYPE\\s+([^\\s[>]+)((?:${LITERAL}|[^"'[>])*)([[>])`, 'y');
const SUBSET_PIECE = new RegExp(`<!--.*?-->|<\\?.*?\\?>|${LITERAL}|[^"'<\\]]+|<`, 'sy');

export interface Doctype {
  readonly root: string;
  /** The external subset's location. */
  readonly location: string | undefined;
  /** Where the internal subset starts and ends. */
  readonly subset: readonly [start: number, end: number];
  /** Where the text goes on. */
  readonly rest: number;
}

export function kindOfContent(content: Content): 'xsd' | 'dtd' | undefined {
  const head = content.slice(0, HEAD_BYTES);
  const marking = markingOf(head);
  return schemaKind(marking ? codePages().decode(head, marking.encoding) : head.toString('latin1'));
}

/** Tells a schema from a document by its text, of which the start is enough. */
export function schemaKind(text: string): 'xsd' | 'dtd' | undefined {
  const doctype = doctypeOf(text);
  const rest = text.slice(doctype?.rest ?? skip(PROLOG, text, 0));
  if (/^<(?:[^\s:<>]+:)?schema\s[^<]*?["']http:\/\/www\.w3\.org\/[\d/]+XMLSchema["']/.test(rest)) return 'xsd';
  if (doctype === undefined)
    return /^(?:<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION|\[)|%[\w.-]+;)/.test(rest) ? 'dtd' : undefined;
  if (rest === '') return 'dtd';
  // Nothing external is loaded for a document, so it counts only if it holds its whole DTD.
  const subset = text.slice(...doctype.subset);
  const isWhole = doctype.location === undefined && !/<!ENTITY\s+%\s+\S+\s+(?:SYSTEM|PUBLIC)/.test(subset);
  return isWhole && subset.includes('<!ELEMENT') ? 'dtd' : undefined;
}

export function doctypeOf(text: string): Doctype | undefined {
  DOCTYPE.lastIndex = skip(PROLOG, text, 0);
  const [, root, identifiers = '', opener] = DOCTYPE.exec(text) ?? [];
  if (root === undefined) return undefined;
  const start = DOCTYPE.lastIndex;
  const end = opener === '[' ? skip(SUBSET_PIECE, text, start) : start;
  const closed = opener === '[' ? text.indexOf('>', end) + 1 || text.length : end;
  const location = identifiers.match(new RegExp(LITERAL, 'g'))?.at(-1)?.slice(1, -1);
  return { root, location, subset: [start, end], rest: skip(PROLOG, text, closed) };
}

function skip(piece: RegExp, text: string, from: number): number {
  let at = (piece.lastIndex = from);
  while (piece.test(text)) at = piece.lastIndex;
  return at;
}
