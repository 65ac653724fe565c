import { quote } from '../../../schemas/fault.js';

/** Limits on what a document's own entities may expand to, in all. */
const MOST_CHARACTERS = 1_000_000;
const MOST_REFERENCES = 200_000;
const MOST_DEPTH = 20;

// Comments, instructions and literals are matched too, so that a declaration inside one is not taken for real.
const DECLARATION = /<!--.*?(?:-->|$)|<\?.*?(?:\?>|$)|<!ENTITY\s+([^\s%]+)\s+("[^"]*"|'[^']*')?|"[^"]*"|'[^']*'/gs;
const CHARACTER_REFERENCE = /&#(x[\da-fA-F]+|\d+);/g;
const XML_CHARACTER = /^[\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]$/u;

type Fail = (code: string, message: string, hint?: string) => never;

/** Adds the entities of a DOCTYPE to `entities`, each expanded when it is used. Nothing external is ever loaded. */
export function declareEntities(doctype: string, entities: Record<string, string>, fail: Fail): void {
  let characters = 0;
  let references = 0;
  let depth = 0;

  const character = (code: string): string => {
    const point = Number(`0${code}`);
    const text = point <= 0x10ffff ? String.fromCodePoint(point) : '';
    return XML_CHARACTER.test(text) ? text : fail('malformed-xml', `${quote(`&#${code};`)} is no XML character`);
  };

  const resolve = (reference: string, name = ''): string => {
    if (/^#(x[\da-fA-F]+|\d+)$/.test(name)) return character(name.slice(1));
    return entities[name] ?? fail('malformed-xml', `the entity ${quote(reference)} is not defined`);
  };

  const expand = (name: string, literal: string | undefined): string => {
    if (literal === undefined) {
      return fail('external-entity', `the entity ${quote(name)} is external, and those are never loaded`);
    }
    characters += literal.length - 2;
    if (characters > MOST_CHARACTERS || ++references > MOST_REFERENCES || ++depth > MOST_DEPTH) {
      fail('entity-expansion', `the entity ${quote(name)} refers to itself, or entities expand past the limit`);
    }
    const replacement = literal.slice(1, -1).replace(CHARACTER_REFERENCE, (_, code: string) => character(code));
    if (replacement.includes('<')) fail('unsupported-entity', `the entity ${quote(name)} holds markup, not only text`);
    const text = replacement.replace(/&(?:([^&;]*);)?/g, resolve);
    depth--;
    return text;
  };

  for (const [, name, literal] of doctype.matchAll(DECLARATION)) {
    // The first declaration of a name holds, and the five predefined ones stay.
    if (name === undefined || name in entities) continue;
    Object.defineProperty(entities, name, { get: () => expand(name, literal) });
  }
}
