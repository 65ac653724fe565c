import { CHUNK_BYTES, type Content } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { Warn } from '../text/decode.js';
import type { Cutting } from '../tree/cutting.js';
import type { Kept, KeptValues } from '../tree/kept-values.js';
import { isMatch } from '../tree/record-path.js';
import { textPieces } from '../tree/streamed-document.js';
import { MOST_BYTES, MOST_VALUES } from '../tree/whole-document.js';
import type { XmlDocument } from './read-xml.js';
import { attributesOf, localName, namespaceOf, TreeBuilder } from './tree-builder.js';
import { type Attributes, type XmlHandler, XmlScanner } from './xml-scanner.js';
import { XmlSurvey } from './xml-survey.js';

const LONGEST_TEXT = 32_000_000;

/** A document, or an element that was cut from one. */
export interface XmlCut extends XmlDocument {
  readonly line?: number | undefined;
  kept?: Kept | undefined;
}

/** The first pass over a document, which returns the second. A small one is read once, and its records are held. */
export function* cutXml(
  content: Content,
  encoding: string | undefined,
  cutting: Cutting,
  warn: Warn,
): Generator<undefined, Iterable<XmlCut[]>> {
  const isSmall = content.size <= CHUNK_BYTES;
  const survey = new XmlSurvey(cutting.keep);
  const first = new XmlCutter(cutting, isSmall, survey);
  const held: XmlCut[][] = [];
  for (const cuts of first.read(textPieces(content, encoding, warn))) {
    if (cuts.length > 0) held.push(cuts);
    yield;
  }
  if (first.count === 0) throw new FaultError(survey.outline.explainNoMatch(cutting.path));
  yield* survey.kept.check();
  return withKept(isSmall ? held : new XmlCutter(cutting, true).read(textPieces(content, encoding)), survey.kept);
}

function* withKept(steps: Iterable<XmlCut[]>, kept: KeptValues): Iterable<XmlCut[]> {
  let index = 0;
  for (const cuts of steps) {
    for (const cut of cuts) cut.kept = kept.of(index++);
    yield cuts;
  }
}

/** One pass. It finds the outermost elements that match, and makes their trees if it `builds`. */
class XmlCutter implements XmlHandler {
  count = 0;
  readonly text: XmlHandler['text'];
  private readonly scanner: XmlScanner;
  private readonly names: string[] = [];
  private readonly scopes: Attributes[] = [];
  private cuts: XmlCut[] = [];
  private builder: TreeBuilder | undefined;
  /** Of the open record: how deep in it the pass is (0 outside), where it starts, and how much it holds. */
  private depth = 0;
  private line = 0;
  private start = 0;
  private values = 0;
  private namespace: string | undefined;

  constructor(
    private readonly cutting: Cutting,
    private readonly builds: boolean,
    private readonly survey?: XmlSurvey,
  ) {
    const text = (piece: string): void =>
      this.depth > 0 ? this.builder?.text(piece) : survey?.text(piece, this.scanner.line);
    this.text = builds || cutting.keep ? text : undefined;
    this.scanner = new XmlScanner(this, LONGEST_TEXT);
  }

  *read(pieces: Iterable<string>): Generator<XmlCut[]> {
    for (const piece of pieces) {
      this.scanner.write(piece);
      yield this.cuts;
      this.cuts = [];
    }
    this.scanner.close();
  }

  open(name: string, attributes: Attributes): void {
    if (this.depth === 0 && !this.startsRecord(name, attributes)) return;
    this.depth++;
    this.builder?.open(localName(name), attributesOf(attributes));
    if (this.survey === undefined) return;
    this.values += 1 + Object.keys(attributes).length;
    if (this.values > MOST_VALUES) this.refuse(`${MOST_VALUES} elements and attributes`);
    if (this.scanner.offset - this.start > MOST_BYTES) this.refuse(`${MOST_BYTES} characters`);
  }

  close(): void {
    const { builder, namespace, line } = this;
    if (this.depth === 0) this.survey?.close();
    else {
      builder?.close();
      if (--this.depth > 0) return;
      if (builder) this.cuts.push({ data: builder.data, order: builder.order, namespace, line, kept: undefined });
    }
    this.names.pop();
    this.scopes.pop();
  }

  private startsRecord(name: string, attributes: Attributes): boolean {
    const local = localName(name);
    this.names.push(local);
    this.scopes.push(attributes);
    if (!isMatch(this.cutting.path, this.names)) {
      this.survey?.open(local, attributes, this.scanner.line);
      return false;
    }
    this.survey?.record(this.count);
    this.count++;
    this.line = this.scanner.line;
    this.start = this.scanner.offset;
    this.values = 0;
    if (this.builds) {
      this.builder = new TreeBuilder();
      this.namespace = namespaceOf(name, this.scopes);
    }
    return true;
  }

  private refuse(limit: string): never {
    const place = { line: this.line, record: this.count };
    const hint = 'Let `records` name an element further in.';
    throw new FaultError({ code: 'too-large', message: `this record has more than ${limit}`, place, hint });
  }
}
