import { createRequire } from 'node:module';
import type * as FastXml from 'fast-xml-parser';
import { type Fault, type Place, quote } from '../../../schemas/fault.js';
import { positionAfter } from '../text/position.js';

interface Element {
  readonly name: string;
  readonly line: number;
}

// The sections in which an ampersand is plain text come first, so that they are passed over.
const BARE_AMPERSAND =
  /<!--.*?(?:-->|$)|<!\[CDATA\[.*?(?:\]\]>|$)|<\?.*?(?:\?>|$)|<!DOCTYPE[^[>]*|&(?![^\s<>&;"']*(?:;|$))/gs;

const LONGEST_TO_VALIDATE = 1_000_000;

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
  const named = /attribute|tag name/.test(reason) ? nameTheOffender(text, place) : undefined;
  return fault(`the XML is not well-formed: ${(named ?? reason).slice(0, 120)}`);
}

/** fast-xml-parser's validator says which tag or attribute is wrong, where saxes says only what kind of thing is. */
function nameTheOffender(text: string, place: Place): string | undefined {
  const { XMLValidator } = createRequire(import.meta.url)('fast-xml-parser') as typeof FastXml;
  const verdict = text.length <= LONGEST_TO_VALIDATE ? XMLValidator.validate(text) : true;
  if (verdict === true || verdict.err.line !== place.line || !/^Invalid(Attr|Tag)$/.test(verdict.err.code))
    return undefined;
  return verdict.err.msg.replace(/\p{Cc}/gu, ' ').replace(/\.$/, '');
}
