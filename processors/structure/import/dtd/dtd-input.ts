import { type FaultError, quote } from '../../../../schemas/fault.js';
import { countOf } from '../../../parse/text/position.js';
import { schemaFault } from '../model.js';
import type { ImportOptions } from '../options.js';
import { locate, notFound, readSchemaText } from '../schema-files.js';

/** Limits on what parameter entities may expand to, in all. */
const MOST_CHARACTERS = 50_000_000;
const MOST_REFERENCES = 500_000;
const MOST_DEPTH = 40;

const SPACE = /\s+/y;
const REFERENCE = /%[^\s%;"'<>]+;/y;
const IN_LITERAL = /%([^\s%;"'<>]+);|&#(x[\da-fA-F]+|\d+);/g;

/** A file, or the text of a parameter entity. */
interface Source {
  readonly text: string;
  readonly file?: string;
  readonly entity?: string;
  at: number;
}

/** An external entity's location counts from the file that declares it. */
export type Entity = { readonly text: string } | { readonly location: string; readonly file: string };

/** A DTD's text, with each parameter entity's text in the place of its reference. */
export class DtdInput {
  private readonly sources: Source[];
  private readonly entities = new Map<string, Entity>();
  private characters = 0;
  private references = 0;

  constructor(
    file: string,
    text: string,
    at: number,
    private readonly map: ImportOptions['map'],
  ) {
    this.sources = [{ text, file, at }];
  }

  get file(): string {
    return this.fileSource.file ?? '';
  }

  /** The first declaration of a name holds, which is how one DTD adapts another. */
  declare(name: string, entity: Entity): void {
    if (!this.entities.has(name)) this.entities.set(name, entity);
  }

  /** Takes what a sticky pattern matches, after any white space. */
  take(pattern: RegExp): string | undefined {
    this.skipSpace();
    return this.takeHere(pattern);
  }

  takeHere(pattern: RegExp): string | undefined {
    const { source } = this;
    pattern.lastIndex = source.at;
    const match = pattern.exec(source.text)?.[0];
    source.at += match?.length ?? 0;
    return match;
  }

  expect(pattern: RegExp, what: string): string {
    const match = this.take(pattern);
    if (match !== undefined) return match;
    const found = this.takeHere(/\S{1,30}/y);
    throw this.fault(`expected ${what}, but ${found === undefined ? 'the DTD ends' : `found ${quote(found)}`}`);
  }

  atEnd(): boolean {
    this.skipSpace();
    return this.source.at === this.source.text.length;
  }

  /** Goes on in another file, and then here. */
  include(location: string): void {
    this.sources.push(this.open('', { location, file: this.file }));
  }

  /** The text that an entity's quoted value stands for. */
  expand(literal: string, depth = 0): string {
    return literal.replace(IN_LITERAL, (reference, name: string | undefined, code: string) => {
      if (name === undefined)
        return Number(`0${code}`) > 0x10ffff ? reference : String.fromCodePoint(Number(`0${code}`));
      const { text, file } = this.resolve(name, depth);
      return file === undefined ? text : this.expand(text.replace(/^<\?xml\s.*?\?>/s, ''), depth + 1);
    });
  }

  fault(message: string, code = 'bad-schema'): FaultError {
    return schemaFault(code, message, this.place());
  }

  private get source(): Source {
    return this.sources.at(-1) as Source;
  }

  private get fileSource(): Source {
    return this.sources.filter(({ file }) => file !== undefined).at(-1) as Source;
  }

  private place(): { file: string; line: number } {
    const { text, at } = this.fileSource;
    return { file: this.file, line: 1 + countOf('\n', text, 0, at) };
  }

  private skipSpace(): void {
    for (;;) {
      this.takeHere(SPACE);
      const name = this.takeHere(REFERENCE)?.slice(1, -1);
      if (name !== undefined) {
        const isOpen = this.sources.some(({ entity }) => entity === name);
        if (isOpen) throw this.fault(`the entity %${name}; refers to itself`, 'entity-expansion');
        this.sources.push(this.resolve(name, this.sources.length));
      } else if (this.source.at === this.source.text.length && this.sources.length > 1) this.sources.pop();
      else return;
    }
  }

  private resolve(name: string, depth: number): Source {
    const entity = this.entities.get(name);
    if (entity === undefined) throw this.fault(`the entity %${name}; is not declared before it is used`);
    const source = this.open(name, entity);
    this.characters += source.text.length;
    if (this.characters > MOST_CHARACTERS || ++this.references > MOST_REFERENCES || depth > MOST_DEPTH) {
      throw this.fault(`at %${name};, parameter entities expand past the limit`, 'entity-expansion');
    }
    return source;
  }

  private open(name: string, entity: Entity): Source {
    if ('text' in entity) return { text: entity.text, entity: name, at: 0 };
    const file = locate(entity.location, entity.file, this.map);
    if (file === undefined) throw notFound(entity.location, this.place(), this.map);
    return { text: readSchemaText(file), file, entity: name, at: 0 };
  }
}
