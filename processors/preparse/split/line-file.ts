import { isUtf8 } from 'node:buffer';
import { ContentRange } from '../../../schemas/content-views.js';
import { type Content, MemoryContent } from '../../../schemas/content.js';
import { FaultError } from '../../../schemas/fault.js';
import type { SourceRow } from '../../../schemas/rows.js';
import { codePages, MARKING_BYTES, markingOf, peekText, UTF8, WINDOWS_1252 } from '../../parse/text/encodings.js';

const STEP_BYTES = 1 << 17;
const LONGEST_LINE = 16_000_000;
const LINE_BREAKS = { lf: '\n', crlf: '\r\n', cr: '\r' };

export type Eol = keyof typeof LINE_BREAKS;

/** Its length is in bytes. */
export class Line implements SourceRow {
  constructor(
    private readonly file: LineFile,
    readonly start: number,
    readonly length: number,
    readonly line: number,
  ) {}

  get nextLine(): number {
    return this.line + 1;
  }

  text(): string {
    return this.file.textAt(this.start, this.length);
  }
}

/** A file of lines that is cut as bytes, since only its parser may know its code page. */
export class LineFile {
  /** Set only if the bytes themselves show it. */
  readonly encoding: string | undefined;
  private readonly start: number;
  private readonly unitBytes: number;
  private readonly lineBreak: Buffer;
  /** What was read last. A line does not hold it, or a block of far-flung lines would hold the whole file. */
  private window: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };

  constructor(
    private readonly content: Content,
    eol: Eol | undefined,
  ) {
    const marking = markingOf(content.slice(0, MARKING_BYTES));
    this.encoding = marking?.encoding;
    this.start = marking?.markBytes ?? 0;
    this.unitBytes = this.encode(' ').length;
    this.lineBreak = this.encode(LINE_BREAKS[eol ?? detectEol(content)]);
  }

  textAt(start: number, length: number): string {
    const offset = start - this.window.start;
    const isAtHand = offset >= 0 && offset + length <= this.window.bytes.length;
    const bytes = isAtHand
      ? this.window.bytes.subarray(offset, offset + length)
      : this.content.slice(start, start + length);
    const encoding = this.encoding ?? (isUtf8(bytes) ? UTF8 : WINDOWS_1252);
    return encoding === UTF8 ? bytes.toString() : codePages().decode(bytes, encoding);
  }

  /** The lines that are not blank, a few at a time. */
  *lines(): Generator<Line[]> {
    const { content } = this;
    for (let [start, number, size] = [this.start, 1, STEP_BYTES]; start < content.size;) {
      const window = content.slice(start, start + size);
      this.window = { start, bytes: window };
      const isLast = start + window.length >= content.size;
      const lines: Line[] = [];
      let at = 0;
      while (at < window.length) {
        const end = this.endOfLine(window, at) ?? (isLast ? window.length : undefined);
        if (end === undefined) break;
        const line = new Line(this, start + at, end - at, number++);
        if (hasPrintable(window, at, end) || line.text().replace('\x1a', '').trim() !== '') lines.push(line);
        at = end;
      }
      if (at === 0 && size >= LONGEST_LINE) {
        const message = `this line has more than ${LONGEST_LINE / 1e6} MB`;
        const hint = '`split` cuts at line ends. Check its `eol` option.';
        throw new FaultError({ code: 'row-too-long', message, place: { line: number }, hint });
      }
      size = at === 0 ? Math.min(size * 4, LONGEST_LINE) : STEP_BYTES;
      start += at;
      yield lines;
    }
  }

  /** The lines as one block. An empty line stands for each that was left out, so that the others keep their numbers. */
  blockOf(lines: readonly Line[], header: string | undefined): Content {
    const pieces: Content[] =
      header === undefined ? [] : [new MemoryContent(Buffer.concat([this.encode(header), this.lineBreak]))];
    let start: number | undefined;
    lines.forEach((line, index) => {
      start ??= line.start;
      const next = lines[index + 1];
      if (next?.line === line.nextLine) return;
      pieces.push(new ContentRange(this.content, start, line.start + line.length - start));
      start = undefined;
      if (next === undefined) return;
      pieces.push(new MemoryContent(Buffer.alloc((next.line - line.nextLine) * this.lineBreak.length, this.lineBreak)));
    });
    if (pieces.length === 1 && pieces[0] !== undefined) return pieces[0];
    return new MemoryContent(Buffer.concat(pieces.map((piece) => piece.slice(0, piece.size))));
  }

  private endOfLine(window: Buffer, from: number): number | undefined {
    const { lineBreak, unitBytes } = this;
    const sought = lineBreak.length === 1 ? (lineBreak[0] ?? 0) : lineBreak;
    for (let at = window.indexOf(sought, from); at !== -1; at = window.indexOf(sought, at + 1)) {
      // In UTF-16 the same bytes can be the halves of two other characters.
      if (at % unitBytes === 0) return at + lineBreak.length;
    }
    return undefined;
  }

  private encode(text: string): Buffer {
    const { encoding = UTF8 } = this;
    return encoding === UTF8 ? Buffer.from(text) : codePages().encode(text, encoding, { addBOM: false });
  }
}

function detectEol(content: Content): Eol {
  const top = peekText(content.slice(0, STEP_BYTES));
  return !top.includes('\n') && /\r(?!$)/.test(top) ? 'cr' : 'lf';
}

function hasPrintable(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if ((bytes[at] ?? 0) > 0x20) return true;
  return false;
}
