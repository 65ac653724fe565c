import type { Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import { finish } from '../document.js';
import { requireSize } from '../limits.js';
import { isDeclaration, readElements, type Tag } from './read-elements.js';

export const ELEMENT = 1;
const ATTRIBUTE = 2;
const TEXT = 3;
const DOCUMENT = 9;
/** No name test matches this type, which keeps `xmlns` out of `@*` and leaves it to the namespace axis. */
const DECLARATION = 12;

const MOST_BYTES = 16_000_000;
const MOST_NODES = 1_000_000;
const SIZE_HINT = 'Simple paths, such as /a/b[@c="d"], take any size. Or keep such files away with `fileName`.';

class Attributes extends Array<XmlNode> {
  item(index: number): XmlNode | undefined {
    return this[index];
  }
}

const NO_ATTRIBUTES = new Attributes();

/** As much of the DOM as XPath reads. Nodes know their order, so that sorting them takes no search. */
export class XmlNode {
  parentNode: XmlNode | null = null;
  firstChild: XmlNode | null = null;
  lastChild: XmlNode | null = null;
  previousSibling: XmlNode | null = null;
  nextSibling: XmlNode | null = null;
  attributes = NO_ATTRIBUTES;

  constructor(
    readonly nodeType: number,
    private readonly order: number,
    readonly ownerDocument: XmlNode | null,
    readonly nodeName: string,
    readonly nodeValue: string | null = null,
    readonly namespaceURI: string | null = null,
  ) {}

  static document(): XmlNode {
    return new XmlNode(DOCUMENT, 0, null, '');
  }

  get localName(): string {
    return this.nodeName.slice(this.nodeName.indexOf(':') + 1);
  }

  get prefix(): string | null {
    return this.nodeName.includes(':') ? this.nodeName.slice(0, this.nodeName.indexOf(':')) : null;
  }

  get name(): string {
    return this.nodeName;
  }

  get value(): string | null {
    return this.nodeValue;
  }

  get ownerElement(): XmlNode | null {
    return this.parentNode;
  }

  get documentElement(): XmlNode | null {
    return this.firstChild;
  }

  getAttributeNodeNS(namespace: string | null, name: string): XmlNode | null {
    return this.attributes.find((node) => node.namespaceURI === namespace && node.localName === name) ?? null;
  }

  getAttributeNS(namespace: string | null, name: string): string | null {
    return this.getAttributeNodeNS(namespace, name)?.nodeValue ?? null;
  }

  getAttribute(name: string): string | null {
    return this.getAttributeNS(null, name);
  }

  /** 4 if the other node follows this one, else 2. A node of the namespace axis stands where its element does. */
  compareDocumentPosition(other: XmlNode | { ownerElement: XmlNode }): number {
    return (other instanceof XmlNode ? other.order : other.ownerElement.order + 0.5) > this.order ? 4 : 2;
  }

  append(child: XmlNode): XmlNode {
    child.parentNode = this;
    child.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = child;
    this.firstChild ??= child;
    return (this.lastChild = child);
  }
}

export function readTree(content: Content): XmlNode {
  requireSize(content, MOST_BYTES, 'XPath that needs the whole tree', SIZE_HINT);
  const document = XmlNode.document();
  let current = document;
  let count = 0;
  const node = (type: number, name: string, value: string | null, namespace: string): XmlNode => {
    if (++count <= MOST_NODES) return new XmlNode(type, count, document, name, value, namespace || null);
    const message = `the document has more than ${MOST_NODES} nodes, the limit for XPath that needs the whole tree`;
    throw new FaultError({ code: 'too-large', message, place: {}, hint: SIZE_HINT });
  };
  const open = (tag: Tag): void => {
    current = current.append(node(ELEMENT, tag.name, null, tag.namespace));
    for (const [name, value] of Object.entries(tag.attributes)) {
      const type = isDeclaration(name) ? DECLARATION : ATTRIBUTE;
      const attribute = node(type, name, value, tag.namespaceOfAttribute(name));
      attribute.parentNode = current;
      if (current.attributes === NO_ATTRIBUTES) current.attributes = new Attributes();
      current.attributes.push(attribute);
    }
  };
  finish(
    readElements(content, {
      open,
      close: () => void (current = current.parentNode ?? document),
      text: (text) => void current.append(node(TEXT, '', text, '')),
    }),
  );
  return document;
}
