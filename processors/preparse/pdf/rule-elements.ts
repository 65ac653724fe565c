import { XMLParser } from 'fast-xml-parser';
import { SaxesParser } from 'saxes';
import { FaultError } from '../../../schemas/fault.js';
import { decodeText } from '../../parse/text/decode.js';
import { countOf } from '../../parse/text/position.js';
import { declaredEncoding } from '../../parse/xml/xml-parser.js';

export interface Element {
  readonly name: string;
  readonly line: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  readonly text: string;
}

/** As fast-xml-parser gives a node: its name as the key of its children, or `#text`. */
type Node = Record<string | symbol, unknown>;

const PREDEFINED: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const METADATA = XMLParser.getMetaDataSymbol() as unknown as symbol;

/** A rule file's root element. It throws a {@link FaultError} with the line. */
export function readElements(bytes: Buffer): Element {
  const xml = withoutComments(decodeText(bytes, declaredEncoding(bytes)).replace(/\r\n?/g, '\n'));
  checkWellFormed(xml);
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignoreDeclaration: true,
    ignorePiTags: true,
    parseTagValue: false,
    trimValues: false,
    processEntities: false,
    cdataPropName: '#cdata',
  });
  const [root] = elementsOf(parser.parse(xml) as Node[], xml);
  if (root === undefined) throw malformed('it has no root element', 1);
  return root;
}

/** Rules are switched off by commenting them out, comments and all, and XML allows no `--` in a comment. */
function withoutComments(xml: string): string {
  return xml.replace(/<!\[CDATA\[.*?\]\]>|<!--.*?-->/gs, (found) =>
    found.startsWith('<!--') ? `<!--${'\n'.repeat(countOf('\n', found))}-->` : found,
  );
}

function checkWellFormed(xml: string): void {
  const checker = new SaxesParser();
  checker.on('error', ({ message }) => {
    throw malformed(message.replace(/^\d+:\d+: |\.$/g, ''), checker.line);
  });
  checker.write(xml).close();
}

function malformed(reason: string, line: number): FaultError {
  return new FaultError({ code: 'malformed-xml', message: `this is not well-formed XML: ${reason}`, place: { line } });
}

function elementsOf(nodes: readonly Node[], xml: string): Element[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => /^[^#:]/.test(key));
    if (name === undefined) return [];
    const inside = node[name] as Node[];
    const attributes = Object.entries((node[':@'] ?? {}) as Record<string, string>);
    return {
      name,
      line: countOf('\n', xml, 0, (node[METADATA] as { startIndex: number }).startIndex) + 1,
      attributes: new Map(attributes.map(([key, value]) => [key, resolved(value)])),
      children: elementsOf(inside, xml),
      text: inside.map(textOf).join(''),
    };
  });
}

function textOf(node: Node): string {
  const literal = (node['#cdata'] as Node[] | undefined)?.[0]?.['#text'] as string | undefined;
  return literal ?? resolved((node['#text'] as string | undefined) ?? '');
}

function resolved(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (reference, isCode: string, name: string) =>
    isCode ? String.fromCodePoint(Number(`0${name}`)) : (PREDEFINED[name] ?? reference),
  );
}
