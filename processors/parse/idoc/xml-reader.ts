import { FaultError } from '../../../schemas/fault.js';
import { MOST_SEGMENT_BYTES } from '../edi/limits.js';
import { localName } from '../xml/tree-builder.js';
import { type Attributes, XmlScanner } from '../xml/xml-scanner.js';
import { IdocDraft, type Result, type Rules } from './draft.js';
import { type Fields, isSegmentName } from './segment.js';

/** An element inside IDOC. It is a field until an attribute or a child shows it to be a segment. */
interface Element {
  readonly name: string;
  readonly line: number;
  readonly outer: Element | undefined;
  text: string;
  fields: Fields | undefined;
  position: number;
}

/** Reads IDoc XML piece by piece. Without `take` it only checks the document. */
export class XmlReader {
  private readonly scanner: XmlScanner;
  private count = 0;
  private draft: IdocDraft | undefined;
  private element: Element | undefined;
  private segments: Element[] = [];

  constructor(
    private readonly rules: Rules,
    private readonly take: ((result: Result) => void) | undefined,
  ) {
    const open = (name: string, attributes: Attributes): void => this.enter(localName(name), attributes);
    const text = (piece: string): void => {
      if (this.element) this.element.text += piece;
    };
    this.scanner = new XmlScanner({ open, close: () => this.leave(), text: take && text }, MOST_SEGMENT_BYTES);
  }

  write(piece: string): void {
    this.scanner.write(piece);
  }

  close(): void {
    this.scanner.close();
    if (this.count === 0)
      throw new FaultError({ code: 'missing-header', message: 'the XML has no IDOC element', place: {} });
  }

  private enter(name: string, attributes: Attributes): void {
    const { draft, element: outer } = this;
    const { line } = this.scanner;
    if (!draft) {
      if (name !== 'IDOC') return;
      this.count++;
      if (this.take) this.draft = new IdocDraft(this.rules, this.count, line);
      return;
    }
    if (outer) this.makeSegment(outer);
    // XML cannot have the slashes of a namespace in a name.
    const element = { name: name.replaceAll('_-', '/'), line, outer, text: '', fields: undefined, position: 0 };
    if (!outer || 'SEGMENT' in attributes || isSegmentName(element.name)) this.makeSegment(element);
    this.element = element;
  }

  private makeSegment(element: Element): void {
    if (element.fields) return;
    element.fields = new Map();
    if (this.draft?.hasRoomFor(0)) element.position = this.segments.push(element);
  }

  private leave(): void {
    const { draft, element } = this;
    if (!draft) return;
    if (!element) {
      this.finish(draft);
      return;
    }
    const { name, outer, line } = element;
    this.element = outer;
    const text = element.text.trim();
    element.text = '';
    if (text === '' || !draft.hasRoomFor(text.length)) return;
    if (!element.fields && !outer?.fields?.has(name)) return void outer?.fields?.set(name, text);
    const message = element.fields
      ? `the segment ${name} holds text outside its fields`
      : `${outer?.name} has the field ${name} twice`;
    draft.error({ code: 'bad-record', message, place: { line, record: this.count } });
  }

  /** Segments are added last, since a field may follow the segments below its own. */
  private finish(draft: IdocDraft): void {
    for (const { name, fields = new Map<string, string>(), outer, line } of this.segments) {
      draft.add(name === 'EDI_DC40_U' ? 'EDI_DC40' : name, fields, outer?.position ?? 0, line);
    }
    this.take?.(draft.finish());
    this.draft = undefined;
    this.segments = [];
  }
}
