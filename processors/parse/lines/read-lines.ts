import type { Content } from '../../../schemas/content.js';
import { type Fault, FaultError } from '../../../schemas/fault.js';
import type { BlockNotes } from '../../../schemas/rows.js';
import { decodeChunks, type Warn } from '../text/decode.js';

const LONGEST_LINE = 4_000_000;
/** Keeps a step short, and its records young enough to be collected cheaply. */
const STEP_CHARACTERS = 16_384;
const LINE_BREAK = /\r\n?|\n/;
const CTRL_Z = '\x1a';

export interface NumberedLine<Line = string> {
  readonly content: Line;
  readonly line: number;
  /** False for a last line that no line break follows. */
  readonly isEnded: boolean;
}

/** Cuts whole lines off the start of text that has no line breaks. The last item is what is left, maybe nothing. */
export type Cutter = (text: string, line: number) => string[];

export interface LineSettings {
  readonly encoding?: string | undefined;
  readonly notes?: BlockNotes | undefined;
  readonly cutter?: Cutter | undefined;
  /** The sender leaves out blanks at the end, so what the cutter leaves may be a whole line. */
  readonly trimmed?: boolean | undefined;
}

/** Every line, blank ones too, some at a time. Lines end in LF, CRLF or CR. Bad bytes throw a {@link FaultError}. */
export function* readLines(content: Content, settings: LineSettings, warn: Warn): Generator<NumberedLine[]> {
  const splitter = new LineSplitter(settings.notes?.firstLine ?? 1, settings);
  for (const text of decodeBlock(content, settings, warn)) {
    for (let start = 0; start < text.length;) {
      let end = start + STEP_CHARACTERS;
      if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
      yield splitter.split(text.slice(start, end));
      start = end;
    }
  }
  yield splitter.end();
}

/** The decoder counts lines from 1, so its faults are moved to where the block stands in the whole file. */
function* decodeBlock(content: Content, { notes, encoding }: LineSettings, warn: Warn): Generator<string> {
  const moved = (fault: Fault): Fault =>
    fault.place.line === undefined || notes === undefined
      ? fault
      : { ...fault, place: { ...fault.place, line: fault.place.line + notes.firstLine - 1 } };
  try {
    yield* decodeChunks(content, notes?.encoding ?? encoding, (warning) => warn(moved(warning)));
  } catch (error) {
    throw error instanceof FaultError ? new FaultError(moved(error.fault)) : error;
  }
}

class LineSplitter {
  private lines: NumberedLine[] = [];
  private unfinished = '';
  /** Whether the cutter has taken lines from the text since the last line break. */
  private wasCut = false;
  private isAfterReturn = false;

  constructor(
    private line: number,
    private readonly settings: LineSettings,
  ) {}

  split(more: string): NumberedLine[] {
    const text = this.isAfterReturn && more.startsWith('\n') ? more.slice(1) : more;
    this.isAfterReturn = more.endsWith('\r');
    this.lines = [];
    text.split(text.includes('\r') ? LINE_BREAK : '\n').forEach((piece, index) => {
      if (index > 0) this.finish(true);
      this.extend(piece);
    });
    return this.lines;
  }

  end(): NumberedLine[] {
    this.lines = [];
    this.finish(false);
    return this.lines;
  }

  private extend(piece: string): void {
    // Files that were joined keep their byte-order marks.
    this.unfinished += this.unfinished === '' && piece.startsWith('\uFEFF') ? piece.slice(1) : piece;
    const whole = this.settings.cutter?.(this.unfinished, this.line);
    if (whole !== undefined) {
      this.unfinished = whole.pop() ?? '';
      this.wasCut ||= whole.length > 0;
      for (const text of whole) this.add(text, true);
    }
    if (this.unfinished.length > LONGEST_LINE) {
      const hint = 'For a fixed-width file without line breaks, set the parser’s `lineLength` option.';
      throw this.fault('line-too-long', `this line has more than ${LONGEST_LINE} characters`, hint);
    }
  }

  private finish(isEnded: boolean): void {
    const { unfinished, wasCut, settings } = this;
    this.unfinished = '';
    this.wasCut = false;
    // DOS programs end a file with Ctrl-Z.
    let end = unfinished.length;
    while (unfinished[end - 1] === CTRL_Z) end--;
    const text = unfinished.slice(0, end);
    const isLeftOver = settings.cutter !== undefined && (wasCut || !isEnded);
    if (isLeftOver ? text.trim() === '' : text === '' && (!isEnded || unfinished !== '')) return;
    if (isLeftOver && !settings.trimmed) {
      const message = 'the text ends inside this line, which is shorter than `lineLength`';
      throw this.fault('truncated-line', message, 'The file may be cut off. Else check `lineLength` and the encoding.');
    }
    this.add(text, isEnded && !isLeftOver);
  }

  private add(content: string, isEnded: boolean): void {
    if (content.includes('\0')) {
      const hint = 'The file may be damaged, hold packed numbers, or be in UTF-16: name that in `encoding`.';
      throw this.fault('not-text', 'there is a zero byte here, which text does not have', hint);
    }
    this.lines.push({ content, line: this.line++, isEnded });
  }

  private fault(code: string, message: string, hint: string): FaultError {
    return new FaultError({ code, message, place: { line: this.line }, hint });
  }
}
