import { suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import type { Element } from './rule-elements.js';

export type Report = (at: Element, message: string, hint?: string) => void;

/** The attributes of each element that has any. */
const ATTRIBUTES: Record<string, readonly string[] | undefined> = {
  FixValue: ['Name'],
  LinesAfter: ['Tag'],
  Words: ['Direction'],
  Characters: ['Direction'],
};

/** The settings inside one element of a rule file. A wrong one is reported, and then counts as left out. */
export class Section {
  constructor(
    readonly element: Element,
    known: readonly string[],
    readonly report: Report,
  ) {
    for (const child of element.children) {
      if (!known.includes(child.name)) {
        report(child, `${element.name} has no element ${quote(child.name)}`, suggest(child.name, known));
        continue;
      }
      const allowed = ATTRIBUTES[child.name] ?? [];
      for (const name of child.attributes.keys()) {
        if (!allowed.includes(name))
          report(child, `${child.name} has no attribute ${quote(name)}`, suggest(name, allowed));
      }
    }
  }

  all(name: string): Element[] {
    return this.element.children.filter((child) => child.name === name);
  }

  /** A setting that holds only text, and is given at most once. */
  one(name: string): Element | undefined {
    const [first, second] = this.all(name);
    if (second) this.report(second, `${this.element.name} has a second ${name}`);
    if (first?.children[0]) this.report(first, `${name} holds text, not elements`);
    return first;
  }

  require(...names: string[]): void {
    for (const name of names) {
      if (this.all(name).length === 0) this.report(this.element, `${this.element.name} needs a ${name}`);
    }
  }

  /** Blanks at the ends count, unless they come with a line break. */
  text(name: string): string | undefined {
    const element = this.one(name);
    const text = element?.text.replace(/^\s*\n\s*|\s*\n\s*$/g, '');
    if (element && text === '') this.report(element, `${name} is empty`);
    return text === '' ? undefined : text;
  }

  integer(name: string, least: number, most = Infinity): number | undefined {
    const element = this.one(name);
    if (element === undefined) return undefined;
    const text = element.text.trim();
    if (/^\+?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`;
    this.report(element, `${name} takes a whole number ${range}, not ${quote(text)}`);
    return undefined;
  }

  flag(name: string): boolean | undefined {
    const element = this.one(name);
    if (element === undefined) return undefined;
    const text = element.text.trim();
    if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
    this.report(element, `${name} takes true or false, not ${quote(text)}`);
    return undefined;
  }

  attribute(element: Element, name: string): string {
    const value = element.attributes.get(name)?.trim() ?? '';
    if (value === '') this.report(element, `${element.name} needs the attribute ${name}`);
    return value;
  }
}
