const START = String.raw`A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C-\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{EFFFF}`;
const PART = String.raw`[${START}][\u0300-\u036F${START}\-.0-9\xB7\u203F\u2040]*`;
const QUALIFIED_NAME = new RegExp(`^${PART}(?::${PART})?$`, 'u');

/** A name as XML 1.0 with namespaces allows it: with at most one prefix. */
export function isXmlName(name: string): boolean {
  return QUALIFIED_NAME.test(name);
}

export function prefixOf(name: string): string {
  const colon = name.indexOf(':');
  return colon < 0 ? '' : name.slice(0, colon);
}
