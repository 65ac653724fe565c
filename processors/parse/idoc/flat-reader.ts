import { quote } from '../../../schemas/fault.js';
import { isSameReference } from '../edi/control.js';
import { IdocDraft, type Result, type Rules } from './draft.js';
import { type FlatRecord, FlatRecords } from './flat-records.js';
import { readControl } from './versions.js';

const NAME = /^[A-Z/][\w/]+$/;
const NUMBERS = /^[\d ]*$/;
const UNSET = /^0*$/;
/** SAP puts the segments at the top on level 1 or 2. */
const FIRST_NESTED_LEVEL = 3;
const WRAPPING_HINT = 'Each record is a line, or has its full length. The file may have been wrapped or recoded.';

/** Reads flat IDocs piece by piece. */
export function flatReader(
  rules: Rules,
  take: (result: Result) => void,
): { write(piece: string): void; close(): void } {
  let open: FlatIdoc | undefined;
  let count = 0;
  const records = new FlatRecords((record) => {
    if (!record.isControl) return open?.add(record);
    if (open) take(open.draft.finish());
    open = new FlatIdoc(new IdocDraft(rules, ++count, record.line), record);
  });
  return {
    write: (piece) => records.write(piece),
    close() {
      records.close();
      if (open) take(open.draft.finish());
    },
  };
}

/** Checks an IDoc's data records against each other, and finds their parents. */
class FlatIdoc {
  private readonly document: string;
  private readonly positions = new Map<number, number>();
  /** The position of the latest segment on each level that is open. */
  private readonly levels: number[] = [];
  private lastNumber = 0;
  private lastDocument: string | undefined;
  private isLost = false;

  constructor(
    readonly draft: IdocDraft,
    { text, version, line }: FlatRecord,
  ) {
    const control = readControl(text, version);
    this.document = text.slice(13, 29).trim();
    if (!['MESTYP', 'IDOCTYP', 'DOCTYP'].some((name) => control.has(name))) {
      this.lose('bad-header', 'the control record names neither a message type nor a basic type', line);
    }
    draft.add(version.controlName, control, 0, line);
  }

  add({ text, version, line, isUnbroken, isOpenEnded }: FlatRecord): void {
    if (this.isLost) return;
    const { draft } = this;
    const name = text.slice(...version.name).trimEnd();
    const document = text.slice(...version.document).trim();
    const [number = 0, parent = 0, level = 0] = [version.number, version.parent, version.level].map((span) =>
      NUMBERS.test(text.slice(...span)) ? Number(text.slice(...span)) : NaN,
    );
    const isForeign = !UNSET.test(document) && !UNSET.test(this.document) && !isSameReference(document, this.document);
    const isHeader = NAME.test(name) && text.length >= version.number[1] && !Number.isNaN(number + parent + level);
    if (!isHeader || (isUnbroken && isForeign)) {
      this.lose(
        'bad-record',
        `${quote(text.slice(0, version.dataStart))} does not start a data record`,
        line,
        WRAPPING_HINT,
      );
      return;
    }
    const data = text.slice(version.dataStart).trimEnd();
    if (data.includes('\0')) {
      this.lose('bad-record', `the data of ${name} has a zero byte`, line, 'The file may be damaged or half written.');
      return;
    }
    if (!draft.hasRoomFor(data.length)) return;
    if (number > 0 && document.length === 16 && data.includes(document + String(number + 1).padStart(6, '0'))) {
      this.lose('bad-record', `the next record starts within the data of ${name}`, line, WRAPPING_HINT);
      return;
    }
    const isOtherDocument = this.lastDocument !== undefined && document !== this.lastDocument;
    if (
      number > 0 &&
      number <= this.lastNumber &&
      (number === 1 ? this.lastNumber > 1 || isOtherDocument : isOtherDocument)
    ) {
      this.lose('missing-header', `the segment numbers start again, so a control record is missing`, line);
      return;
    }

    const fault = (code: string, message: string) => ({ code, message, place: draft.nextPlace(line, name) });
    if (isForeign) {
      const message = `the record has the IDoc number ${quote(document)}, but the control record has ${quote(this.document)}`;
      draft.warn(fault('message-reference-mismatch', message));
    }
    if (number > 0 && number !== this.lastNumber + 1) {
      draft.warn(
        fault('segment-number-mismatch', `the segment has the number ${number}, but ${this.lastNumber + 1} is next`),
      );
    }
    if (isOpenEnded)
      draft.warn(fault('unterminated-line', 'the last line has no line break, so its end may be missing'));
    const above = parent > 0 ? this.positions.get(parent) : this.parentOnLevel(level);
    if (above === undefined)
      draft.error(fault('missing-parent', `its parent, the segment ${parent}, is not before it`));

    const position = draft.add(name, data, above ?? 0, line, isUnbroken ? undefined : version.dataStart + 1);
    this.positions.set(number || position - 1, position);
    this.levels.length = level;
    this.levels[level] = position;
    this.lastNumber = number || this.lastNumber + 1;
    this.lastDocument = document;
  }

  /** For senders that leave the parent's number out. */
  private parentOnLevel(level: number): number {
    for (let above = level - 1; level >= FIRST_NESTED_LEVEL && above > 0; above--) {
      const position = this.levels[above];
      if (position !== undefined) return position;
    }
    return 0;
  }

  /** What follows in this IDoc would only repeat the fault. */
  private lose(code: string, message: string, line: number, hint?: string): void {
    this.draft.error({ code, message, place: this.draft.nextPlace(line), ...(hint && { hint }) });
    this.isLost = true;
  }
}
