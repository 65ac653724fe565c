import { FaultError, quote } from '../../../schemas/fault.js';
import { NumberText, type Scalar, type Tree } from '../../../schemas/tree.js';
import { isXmlName } from './names.js';

/** An element whose names and text XML can hold. Its indentation is part of its content. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: (readonly [name: string, value: string])[];
  readonly content: (XmlElement | string)[];
  readonly parent: XmlElement | undefined;
  /** From 1 for an array's item, else 0. */
  readonly position: number;
}

const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
/** The name for the items of an array that has none, such as an array in an array. */
const ITEM = 'item';
/** Where an element that was copied from XML has its text. */
const COPIED_TEXT = '#text';

/** Builds elements from mapped trees. It throws a {@link FaultError} for what XML cannot hold. */
export class ElementBuilder {
  usesNamespaces = false;

  /** `wrapper` is true if the element is no part of the mapping, and so of no field's name. */
  constructor(private readonly wrapper: boolean) {}

  /** `newline` is the break before the element's own tags, or undefined among text, where blanks would count. */
  element(name: string, tree: Tree, newline: string | undefined, parent?: XmlElement, position = 0): XmlElement {
    const element: XmlElement = { name, attributes: [], content: [], parent, position };
    this.checkName(name, element);
    if (tree === null) return element;
    if (!(tree instanceof Map) && !Array.isArray(tree)) {
      this.addText(element, tree);
      return element;
    }
    const members = Array.isArray(tree) ? new Map([[ITEM, tree]]) : tree;
    const inner =
      newline === undefined || members.has('$value') || members.has(COPIED_TEXT) ? undefined : `${newline}  `;
    for (const [key, member] of members) {
      if (key === '$value' || key === COPIED_TEXT) this.addText(element, member);
      else if (key.startsWith('@')) this.addAttribute(element, key, member);
      else if (!Array.isArray(member)) this.addChild(element, key, member, inner, 0);
      else member.forEach((item, index) => this.addChild(element, key, item, inner, index + 1));
    }
    if (newline !== undefined && inner !== undefined && element.content.length > 0) element.content.push(newline);
    return element;
  }

  refuse(code: string, message: string, element: XmlElement, key?: string, hint?: string): never {
    const steps = key === undefined ? [] : [key];
    for (let at: XmlElement | undefined = element; at && (at.parent || !this.wrapper); at = at.parent) {
      steps.unshift(at.position === 0 ? at.name : `${at.name}[${at.position}]`);
    }
    const place = steps.length === 0 ? {} : { field: steps.join('.') };
    throw new FaultError(hint === undefined ? { code, message, place } : { code, message, place, hint });
  }

  private addChild(parent: XmlElement, name: string, tree: Tree, newline: string | undefined, position: number): void {
    if (newline !== undefined) parent.content.push(newline);
    parent.content.push(this.element(name, tree, newline, parent, position));
  }

  private addText(element: XmlElement, tree: Tree): void {
    const text = tree === null ? '' : this.textOf(tree, element);
    if (text !== '') element.content.push(text);
  }

  private addAttribute(element: XmlElement, key: string, tree: Tree): void {
    if (tree === null) return;
    const name = key.slice(1);
    this.checkName(name, element, key);
    element.attributes.push([name, this.textOf(tree, element, key)]);
  }

  private textOf(tree: Exclude<Tree, null>, element: XmlElement, key?: string): string {
    if (tree instanceof Map || Array.isArray(tree)) {
      this.refuse('not-xml-text', 'an attribute or $value holds one value, not a group or a list', element, key);
    }
    const text = plainText(tree);
    const bad = NOT_XML.exec(text)?.[0];
    if (bad === undefined) return text;
    const code = bad.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return this.refuse('not-xml-character', `XML cannot hold the character U+${code} in ${quote(text)}`, element, key);
  }

  private checkName(name: string, element: XmlElement, key?: string): void {
    if (name.includes(':') || name === 'xmlns') this.usesNamespaces = true;
    if (isXmlName(name)) return;
    const hint = 'a name starts with a letter or _, and goes on with letters, digits, _, - and .';
    this.refuse('not-xml-name', `${quote(name)} is not an XML name`, element, key, hint);
  }
}

function plainText(scalar: Scalar): string {
  return scalar instanceof NumberText ? scalar.text : `${scalar}`;
}
