import type { Fault } from '../../../schemas/fault.js';
import type { Parser } from '../../../schemas/processor.js';
import type { ParsedRecord } from '../../../schemas/record.js';
import type { Scalar, Tree } from '../../../schemas/tree.js';
import type { Vocabulary } from '../../../schemas/vocabulary.js';
import { writeJson } from '../json/write-json.js';
import { decodeText } from '../text/decode.js';
import type { TextOptions } from '../text/text-options.js';
import { cuttingOf } from '../tree/cutting.js';
import { type DataRecord, readDataRecord, writeDataRecord } from '../tree/data-record.js';
import { keptOf } from '../tree/kept-values.js';
import type { RecordOptions } from '../tree/record-options.js';
import { readStreamed } from '../tree/streamed-document.js';
import { type Members, type TreeDialect, TreeNode } from '../tree/tree-node.js';
import { readWhole } from '../tree/whole-document.js';
import { cutXml, type XmlCut } from './cut-xml.js';
import { readXml, TEXT, type XmlDocument } from './read-xml.js';

/** {@link XmlDocument.order} in a record's line, by the number of the object in `data`, counted from 1. */
type WrittenOrder = Record<number, readonly string[]>;
type WrittenRecord = DataRecord & { line?: number; namespace?: string; order?: WrittenOrder };

const DECLARATION_BYTES = 256;

const vocabulary: Vocabulary = {
  objectionTo(step) {
    const [, local] = /^[^@:]+:(.+)$/.exec(String(step)) ?? [];
    if (local === undefined) return undefined;
    return { message: 'XML names are written without their prefix', hint: `did you mean ${local}?` };
  },
  mayHold: () => true,
  isGroup: () => false,
};

export type XmlOptions = TextOptions & RecordOptions;

/** It throws a `ConfigError` for a path that it cannot take. */
export function createXmlParser(options: XmlOptions = {}): Parser & { vocabulary: Vocabulary } {
  const { encoding, strict = false } = options;
  const cutting = cuttingOf(options, 'xml');
  const parse = (bytes: Buffer, warnings: Fault[]): ParsedRecord => {
    const text = decodeText(bytes, encoding ?? declaredEncoding(bytes), (warning) => warnings.push(warning));
    return xmlRecord(readXml(text), warnings);
  };
  return {
    vocabulary,
    read(content) {
      if (cutting === undefined) return [readWhole(content, strict, parse)];
      const declared = encoding ?? declaredEncoding(content.slice(0, DECLARATION_BYTES));
      return readStreamed(content, strict, (warn) => cutXml(content, declared, cutting, warn), xmlRecord);
    },
    decode(json) {
      const { data, warnings, namespace, order, line, kept }: WrittenRecord = readDataRecord('xml', json);
      if (!(data instanceof Map)) throw new Error('this XML record has no root element');
      const document = { data, namespace, order: readOrder(data, order) };
      return xmlRecord({ ...document, line, kept: kept === undefined ? undefined : keptOf(kept) }, warnings);
    },
  };
}

/** The encoding that the XML declaration at the start of `bytes` names. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString('latin1', 0, DECLARATION_BYTES);
  const name = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(head)?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says. .NET's StringWriter makes these.
  return name === undefined || /^(?:utf.?(?:16|32)|unicode$|ucs)/i.test(name) ? undefined : name;
}

function xmlRecord({ data, namespace, order, line, kept }: XmlCut, warnings: readonly Fault[]): ParsedRecord {
  const dialect: TreeDialect = {
    valueOf: textOf,
    keysOf: (members) => order.get(members) ?? [...members.keys()].filter(isElementName),
  };
  return {
    format: 'xml',
    envelope: undefined,
    warnings,
    root: () => TreeNode.top(dialect, data, { line, kept: kept?.tree }),
    json() {
      const extras = { line, namespace, order: writeOrder(data, order) };
      return writeDataRecord('xml', warnings, writeJson(data), extras, kept?.json);
    },
  };
}

function isElementName(key: string): boolean {
  return !key.startsWith('@') && key !== TEXT;
}

function textOf(element: Members): Scalar | undefined {
  const text = element.get(TEXT);
  if (typeof text === 'string') return text;
  for (const key of element.keys()) if (isElementName(key)) return undefined;
  return '';
}

function writeOrder(data: Members, order: XmlDocument['order']): WrittenOrder | undefined {
  if (order.size === 0) return undefined;
  const written: WrittenOrder = {};
  objectsIn(data).forEach((members, index) => {
    const names = order.get(members);
    if (names !== undefined) written[index + 1] = names;
  });
  return written;
}

function readOrder(data: Members, written: WrittenOrder | undefined): XmlDocument['order'] {
  const order = new Map<Members, readonly string[]>();
  if (written === undefined) return order;
  objectsIn(data).forEach((members, index) => {
    const names = written[index + 1];
    if (names !== undefined) order.set(members, names);
  });
  return order;
}

function objectsIn(tree: Tree, found: Members[] = []): Members[] {
  if (tree instanceof Map) found.push(tree);
  if (tree instanceof Map || Array.isArray(tree)) for (const inner of tree.values()) objectsIn(inner, found);
  return found;
}
