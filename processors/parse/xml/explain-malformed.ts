import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import { type Position, positionAfter } from '../text/position.js';

export interface Element {
  readonly name: string;
  readonly line: number;
}

// The sections in which an ampersand is plain text come first, so that they are passed over.
const BARE_AMPERSAND =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^[>]*|&(?![^\s<>&;"']*(?:;|$))/gs;

/** saxes notices a bare ampersand only at the next semicolon, which may be far away. `read` begins at `from`. */
export function findBareAmpersand(read: string, from: Position): Fault | undefined {
  for (const { 0: match, index } of read.matchAll(BARE_AMPERSAND)) {
    if (match !== '&') continue;
    const place = positionAfter(read.slice(0, index), from);
    return { code: 'malformed-xml', message: 'this "&" starts no entity', place, hint: 'Write it as &amp;.' };
  }
  return undefined;
}

/** Turns saxes' terse `reason`, given at the end of `read`, into a fault that names the cause. */
export function explainMalformed(
  reason: string,
  read: string,
  place: Place,
  open: Element,
  lastClosed: Element,
): Fault {
  const fault = (message: string, hint?: string): Fault =>
    hint === undefined ? { code: 'malformed-xml', message, place } : { code: 'malformed-xml', message, place, hint };

  if (reason === 'undefined entity') {
    const message = `the entity ${quote(read.slice(read.lastIndexOf('&')))} is not defined`;
    return fault(
      message,
      'XML knows only &amp; &lt; &gt; &quot; and &apos;. Write the character, or its number: &#160;.',
    );
  }
  if (reason === 'unexpected close tag') {
    const found = quote(read.slice(read.lastIndexOf('<')));
    return fault(`found ${found}, but ${quote(lastClosed.name)} from line ${lastClosed.line} is still open`);
  }
  if (reason.startsWith('unclosed tag')) {
    return fault(`the XML ends inside ${quote(open.name)} from line ${open.line}`, 'It may have been cut off.');
  }
  if (reason === 'unquoted attribute value' && /[‘’“”„]$/.test(read)) {
    return fault(`the typographic quote ${read.slice(-1)} cannot stand around a value`, 'Write a straight one: ".');
  }
  if (reason === 'disallowed character') {
    return fault(`the character ${quote(read.slice(-1))} is not allowed here`);
  }
  return fault(`the XML is not well-formed: ${reason.slice(0, 120)}`);
}
