import type { Members } from '../tree/tree-node.js';
import type { Attributes } from './xml-scanner.js';

export const TEXT = '#text';

interface OpenElement {
  readonly name: string;
  members: Members | undefined;
  text: string;
  children: string[] | undefined;
  isInterleaved: boolean;
}

/** Builds a tree of local names and text from tags. */
export class TreeBuilder {
  readonly data: Members = new Map();
  /** The names of an element's children, where grouping them by name would lose their order. */
  readonly order = new Map<Members, string[]>();
  private readonly above: OpenElement[] = [];
  private current = openElement('', this.data);

  /** `attributes` become the element's members, and get its children too. */
  open(name: string, attributes: Members | undefined): void {
    this.above.push(this.current);
    this.current = openElement(name, attributes);
  }

  text(piece: string): void {
    this.current.text += piece;
  }

  /** `mayBeText` drops members that were given in advance and stayed empty. */
  close(mayBeText = false): void {
    const { name, members, children, text, isInterleaved } = this.current;
    this.current = this.above.pop() ?? this.current;
    if (mayBeText && members?.size === 0) {
      addChild(this.current, name, text);
      return;
    }
    // Between child elements, white space alone is layout.
    if (children === undefined ? text !== '' : !isBlank(text)) members?.set(TEXT, text);
    if (isInterleaved && members && children) this.order.set(members, children);
    addChild(this.current, name, members ?? text);
  }
}

export function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}

function openElement(name: string, members: Members | undefined): OpenElement {
  return { name, members, text: '', children: undefined, isInterleaved: false };
}

function addChild(parent: OpenElement, name: string, child: Members | string): void {
  const members = (parent.members ??= new Map() as Members);
  const children = (parent.children ??= []);
  const earlier = members.get(name);
  if (earlier === undefined) members.set(name, child);
  else {
    if (Array.isArray(earlier)) earlier.push(child);
    else members.set(name, [earlier, child]);
    parent.isInterleaved ||= children.at(-1) !== name;
  }
  children.push(name);
}

export function attributesOf(attributes: Attributes): Members | undefined {
  let members: Members | undefined;
  for (const name in attributes) {
    if (name === 'xmlns' || name.startsWith('xmlns:')) continue;
    members ??= new Map();
    const local = localName(name);
    const keepsPrefix = local !== name && (local in attributes || members.has(`@${local}`));
    members.set(`@${keepsPrefix ? name : local}`, attributes[name] ?? '');
  }
  return members;
}

export function localName(name: string): string {
  // `lastIndexOf` is a slow call, and most names have no prefix.
  return name.includes(':') ? name.slice(name.lastIndexOf(':') + 1) || name : name;
}

/** The namespace of an element, given the attributes of the elements from the root down to it. */
export function namespaceOf(name: string, scopes: readonly Attributes[]): string | undefined {
  const declaration = name.includes(':') ? `xmlns:${name.slice(0, name.indexOf(':'))}` : 'xmlns';
  return scopes.findLast((attributes) => declaration in attributes)?.[declaration];
}
