import { ONCE, type Occurs, remarkOf } from '../model.js';
import type { DtdInput } from './dtd-input.js';

const NAME = /[\p{L}\p{N}\p{M}_:.·-]+/uy;
const LITERAL = /"[^"]*"|'[^']*'/y;
const MARKUP = /<!--|<\?|<!\[|\]\]>|<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)\b/y;
const ATTRIBUTE_TYPE = /(?:CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION)\b|(?=\()/y;
const OCCURS: Record<string, Occurs> = {
  '?': { min: 0, max: 1 },
  '*': { min: 0, max: Infinity },
  '+': { min: 1, max: Infinity },
};

export const PCDATA = '#PCDATA';

export type Model = Occurs & ({ name: string } | { kind: 'sequence' | 'choice'; members: Model[] });

export interface ElementDeclaration {
  readonly model: Model | 'EMPTY' | 'ANY';
  readonly remark: string | undefined;
}

export interface AttributeDeclaration {
  readonly required: boolean;
  readonly values: readonly string[] | undefined;
  readonly preset: string | undefined;
}

/** A DTD's elements and attribute lists, by their names as written. */
export class Declarations {
  readonly elements = new Map<string, ElementDeclaration>();
  readonly attributes = new Map<string, Map<string, AttributeDeclaration>>();

  constructor(private readonly input: DtdInput) {}

  /** Takes in the declarations up to the end of the input. */
  read(): void {
    const { input } = this;
    let openSections = 0;
    let comment = '';
    while (!input.atEnd()) {
      const markup = input.expect(MARKUP, 'a declaration');
      if (markup === '<!ELEMENT') this.readElement(comment);
      else if (markup === '<!ATTLIST') this.readAttributes();
      else if (markup === '<!ENTITY') this.readEntity();
      else if (markup === '<!NOTATION') this.through(/(?:"[^"]*"|'[^']*'|[^"'>])*>/y, 'declaration');
      else if (markup === '<?') this.through(/.*?\?>/sy, 'instruction');
      else if (markup === '<![') openSections += this.enterSection() ? 1 : 0;
      else if (markup === ']]>' && --openSections < 0) throw input.fault('this "]]>" closes no section');
      comment = markup === '<!--' ? this.through(/.*?-->/sy, 'comment').slice(0, -3) : '';
    }
    if (openSections > 0) throw input.fault('the DTD ends inside a conditional section');
  }

  private through(end: RegExp, what: string): string {
    const text = this.input.takeHere(end);
    if (text === undefined) throw this.input.fault(`this ${what} is never closed`);
    return text;
  }

  /** Passes over an ignored section, and tells whether this one is included. */
  private enterSection(): boolean {
    const keyword = this.input.expect(/INCLUDE|IGNORE/y, 'INCLUDE or IGNORE');
    this.input.expect(/\[/y, '"["');
    if (keyword === 'INCLUDE') return true;
    for (let depth = 1; depth > 0;) depth += this.through(/.*?(?:<!\[|\]\]>)/sy, 'section').endsWith('[') ? 1 : -1;
    return false;
  }

  private readElement(comment: string): void {
    const name = this.input.expect(NAME, 'an element’s name');
    const keyword = this.input.expect(/EMPTY|ANY|\(/y, 'EMPTY, ANY or "("');
    const model = keyword === 'EMPTY' || keyword === 'ANY' ? keyword : this.readGroup();
    this.input.expect(/>/y, '">"');
    const remark = remarkOf(comment.trim().split(/\n\s*\n/)[0] ?? '');
    if (!this.elements.has(name)) this.elements.set(name, { model, remark });
  }

  private readGroup(): Model {
    const { input } = this;
    const members: Model[] = [];
    let separator: string | undefined;
    for (;;) {
      if (input.take(/\(/y)) members.push(this.readGroup());
      else members.push({ name: input.take(/#PCDATA/y) ?? input.expect(NAME, 'a name or "("'), ...this.readOccurs() });
      const next = input.expect(/[,|)]/y, '",", "|" or ")"');
      if (next === ')') return { kind: separator === '|' ? 'choice' : 'sequence', members, ...this.readOccurs() };
      if (next !== (separator ??= next)) throw input.fault('one pair of brackets cannot hold both "," and "|"');
    }
  }

  private readOccurs(): Occurs {
    return OCCURS[this.input.take(/[?*+]/y) ?? ''] ?? ONCE;
  }

  private readAttributes(): void {
    const { input } = this;
    const element = input.expect(NAME, 'an element’s name');
    const attributes = this.attributes.get(element) ?? new Map<string, AttributeDeclaration>();
    this.attributes.set(element, attributes);
    while (!input.take(/>/y)) {
      const name = input.expect(NAME, 'an attribute’s name or ">"');
      input.expect(ATTRIBUTE_TYPE, 'an attribute’s type, such as CDATA');
      const listed = input.take(/\(/y) ? this.readValues() : undefined;
      const keyword = input.take(/#(?:REQUIRED|IMPLIED|FIXED)/y);
      const preset = keyword && keyword !== '#FIXED' ? undefined : this.readLiteral('#REQUIRED, #IMPLIED or a default');
      // General entities are not followed, so a value that holds one is left unchecked.
      const values = keyword === '#FIXED' && preset !== undefined && !preset.includes('&') ? [preset] : listed;
      if (!attributes.has(name)) attributes.set(name, { required: keyword === '#REQUIRED', values, preset });
    }
  }

  private readValues(): string[] {
    const values = new Set<string>();
    do values.add(this.input.expect(NAME, 'a value'));
    while (this.input.expect(/[|)]/y, '"|" or ")"') === '|');
    return [...values];
  }

  private readEntity(): void {
    const { input } = this;
    const isParameter = input.take(/%/y) !== undefined;
    const name = input.expect(NAME, 'an entity’s name');
    const keyword = input.take(/SYSTEM|PUBLIC/y);
    if (keyword === 'PUBLIC') this.readLiteral('a public identifier');
    const literal = this.readLiteral(keyword ? 'a location' : 'a value');
    if (isParameter)
      input.declare(name, keyword ? { location: literal, file: input.file } : { text: input.expand(literal) });
    else if (input.take(/NDATA/y)) input.expect(NAME, 'a notation’s name');
    input.expect(/>/y, '">"');
  }

  private readLiteral(what: string): string {
    return this.input.expect(LITERAL, `${what} in quotes`).slice(1, -1);
  }
}

export function namesIn(model: ElementDeclaration['model']): string[] {
  if (typeof model === 'string') return [];
  return 'name' in model ? [model.name] : model.members.flatMap(namesIn);
}
