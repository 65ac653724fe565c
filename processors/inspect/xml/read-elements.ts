import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { decodeChunks } from '../../parse/text/decode.js';
import { HEAD_BYTES } from '../../parse/text/encodings.js';
import { declaredEncoding } from '../../parse/xml/xml-parser.js';
import { type Attributes, XmlScanner } from '../../parse/xml/xml-scanner.js';
import { Malformed, type Steps } from '../document.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
const LONGEST_TEXT = 64_000_000;

/** A start tag. Its namespaces are worked out only when they are asked for. */
export class Tag {
  readonly localName: string;

  constructor(
    readonly name: string,
    readonly attributes: Attributes,
    readonly parent: Tag | undefined,
  ) {
    this.localName = name.slice(name.indexOf(':') + 1);
  }

  /** `''` for none. */
  get namespace(): string {
    return this.lookUp(this.name.slice(0, Math.max(0, this.name.indexOf(':'))));
  }

  /** An attribute without a prefix is in no namespace. */
  namespaceOfAttribute(name: string): string {
    return name.includes(':') ? this.lookUp(name.slice(0, name.indexOf(':'))) : '';
  }

  private lookUp(prefix: string): string {
    const declared = this.attributes[prefix === '' ? 'xmlns' : `xmlns:${prefix}`];
    return declared ?? this.parent?.lookUp(prefix) ?? (prefix === 'xml' ? XML_NAMESPACE : '');
  }
}

export function isDeclaration(attribute: string): boolean {
  return attribute === 'xmlns' || attribute.startsWith('xmlns:');
}

export interface ElementHandler {
  open(tag: Tag): void;
  close(): void;
  /** All the text between two tags, with its CDATA sections. */
  readonly text: ((text: string) => void) | undefined;
}

/** Reads XML as its parser does, so no external entity is loaded. It throws {@link Malformed}. */
export function* readElements(content: Content, handler: ElementHandler): Steps<void> {
  let current: Tag | undefined;
  let text = '';
  const flush = (): void => {
    if (text !== '' && current) handler.text?.(text);
    text = '';
  };
  const scanner = new XmlScanner(
    {
      open(name, attributes) {
        flush();
        handler.open((current = new Tag(name, attributes, current)));
      },
      close() {
        flush();
        current = current?.parent;
        handler.close();
      },
      text: handler.text && ((piece) => void (text += piece)),
    },
    LONGEST_TEXT,
  );
  try {
    for (const piece of decodeChunks(content, declaredEncoding(content.slice(0, HEAD_BYTES)))) {
      scanner.write(piece);
      yield;
    }
    scanner.close();
  } catch (error) {
    throw error instanceof FaultError && error.fault.code !== 'too-large' ? new Malformed(error.fault) : error;
  }
}
