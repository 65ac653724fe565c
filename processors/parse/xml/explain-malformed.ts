import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import { positionAfter } from '../text/position.js';

interface Element {
  readonly name: string;
  readonly line: number;
}

// The sections in which an ampersand is plain text come first, so that they are passed over.
const BARE_AMPERSAND =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^[>]*|&(?![^\s<>&;"']*(?:;|$))/gs;

/** Turns saxes' terse `reason`, given at `offset`, into a fault that names the cause. */
export function explainMalformed(
  reason: string,
  text: string,
  offset: number,
  place: Place,
  open: Element,
  lastClosed: Element,
): Fault {
  const fault = (message: string, hint?: string): Fault =>
    hint === undefined ? { code: 'malformed-xml', message, place } : { code: 'malformed-xml', message, place, hint };
  const read = text.slice(0, offset);

  // saxes notices a bare ampersand only at the next semicolon, which may be far away.
  for (const { 0: match, index } of read.matchAll(BARE_AMPERSAND)) {
    if (match !== '&') continue;
    return { ...fault('this "&" starts no entity', 'Write it as &amp;.'), place: positionAfter(read.slice(0, index)) };
  }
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
  if (reason === 'disallowed character') {
    return fault(`the character ${quote(read.slice(-1))} is not allowed here`);
  }
  return fault(`the XML is not well-formed: ${reason.slice(0, 120)}`);
}
