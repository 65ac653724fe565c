import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { FaultError } from '../../../schemas/fault.js';
import { EMPTY_DOCUMENT } from '../empty-document.js';
import { type Position, positionAfter, START } from '../text/position.js';
import { declareEntities } from './entities.js';
import { type Element, explainMalformed, findBareAmpersand } from './explain-malformed.js';

const MOST_DEPTH = 200;
const NO_ELEMENT: Element = { name: '', line: 1 };

export type Attributes = Readonly<Record<string, string>>;

export interface XmlHandler {
  open(name: string, attributes: Attributes): void;
  close(): void;
  /** Without it, text is checked but not gathered, which is quicker. */
  readonly text: ((piece: string) => void) | undefined;
}

let saxes: typeof Saxes | undefined;

/**
 * Checks XML piece by piece and reports its elements, or throws a located {@link FaultError}. This is saxes' job,
 * since fast-xml-parser accepts two roots and undefined entities, and refuses an element named `constructor`.
 */
export class XmlScanner {
  private readonly parser: Saxes.SaxesParser;
  private readonly open: Element[] = [];
  private closed = NO_ELEMENT;
  private written = 0;
  /** The text since the last tag at least, which is all that it takes to explain a fault. */
  private recent = '';
  private lastTagEnd = 0;
  private readonly afterLastTag: Position = { ...START };

  /** `longestText` limits the characters from one tag to the end of the next. */
  constructor(
    handler: XmlHandler,
    private readonly longestText: number = Infinity,
  ) {
    saxes ??= createRequire(import.meta.url)('saxes') as typeof Saxes;
    const parser = (this.parser = new saxes.SaxesParser());
    parser.on('error', (error) => {
      const read = this.sinceLastTag(parser.position);
      const reason = error.message.replace(/^\d+:\d+: |\.$/g, '');
      throw new FaultError(
        findBareAmpersand(read, this.afterLastTag) ??
          explainMalformed(reason, read, this.place(), this.open.at(-1) ?? NO_ELEMENT, this.closed),
      );
    });
    parser.on('doctype', (doctype) => declareEntities(doctype, parser.ENTITIES, this.fail.bind(this)));
    if (handler.text) {
      parser.on('text', handler.text);
      parser.on('cdata', handler.text);
    }
    parser.on('opentag', ({ name, attributes }) => {
      const depth = this.open.push({ name, line: parser.line });
      if (depth > MOST_DEPTH) this.fail('too-deep', `elements are nested more than ${MOST_DEPTH} deep`);
      this.lastTagEnd = parser.position;
      this.afterLastTag.line = parser.line;
      this.afterLastTag.column = parser.column + 1;
      handler.open(name, attributes);
    });
    // This is also called just before an end tag is found to be the wrong one, so `recent` must still hold the tag.
    parser.on('closetag', () => {
      this.closed = this.open.pop() ?? NO_ELEMENT;
      handler.close();
    });
  }

  get line(): number {
    return this.parser.line;
  }

  /** The characters up to the end of the last start tag. */
  get offset(): number {
    return this.lastTagEnd;
  }

  write(piece: string): void {
    const text = this.written === 0 ? this.skipLeadingSpace(piece) : piece;
    if (text === '') return;
    const needed = this.written - this.lastTagEnd;
    this.recent = (needed < this.recent.length ? this.recent.slice(this.recent.length - needed) : this.recent) + text;
    this.written += text.length;
    this.parser.write(text);
    if (this.written - this.lastTagEnd <= this.longestText) return;

    const ampersand = findBareAmpersand(this.sinceLastTag(this.written), this.afterLastTag);
    const message = `a text, comment or tag after this place has more than ${this.longestText} characters`;
    throw new FaultError(ampersand ?? { code: 'too-large', message, place: { ...this.afterLastTag } });
  }

  close(): void {
    if (this.written === 0) throw new FaultError(EMPTY_DOCUMENT);
    this.parser.close();
  }

  fail(code: string, message: string): never {
    throw new FaultError({ code, message, place: this.place() });
  }

  private place(): Position {
    return { line: this.parser.line, column: Math.max(1, this.parser.column) };
  }

  private sinceLastTag(end: number): string {
    const start = this.written - this.recent.length;
    return this.recent.slice(this.lastTagEnd - start, end - start);
  }

  /** White space before the declaration is a common slip that loses nothing. */
  private skipLeadingSpace(piece: string): string {
    const text = piece.trimStart();
    if (text.length === piece.length) return text;
    // A CR is not counted, since its LF may be in the next piece.
    const space = piece.slice(0, piece.length - text.length).replaceAll('\r', '');
    const { line, column } = Object.assign(this.afterLastTag, positionAfter(space, this.afterLastTag));
    this.parser.line = line;
    this.parser.column = column - 1;
    return text;
  }
}
