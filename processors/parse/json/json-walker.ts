import { FaultError, quote } from '../../../schemas/fault.js';
import type { Tree } from '../../../schemas/tree.js';
import type { Warn } from '../text/decode.js';
import type { Cutting } from '../tree/cutting.js';
import type { Holder, KeptValues } from '../tree/kept-values.js';
import type { Outline } from '../tree/outline.js';
import { ANY, isMatch, type KeepNode, keptUnder } from '../tree/record-path.js';
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, COMMA, END, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './characters.js';
import type { JsonCursor, JsonText } from './json-cursor.js';
import { faultIn, MOST_DEPTH, readValue } from './json-value.js';

const NULL_START = 'n'.charCodeAt(0);

/** What the first pass fills in. */
export interface JsonSurvey {
  readonly outline: Outline;
  readonly kept: KeptValues;
  readonly warn: Warn;
}

/** An open object or array outside the records. */
interface Frame {
  readonly isArray: boolean;
  /** How many names lead to it. */
  readonly names: number;
  readonly outline: Outline | undefined;
  readonly keep: KeepNode | undefined;
  /** The nearest container that is kept, or is on the way to a kept value. */
  readonly holder: Holder | undefined;
  isEmpty: boolean;
}

/** One pass over values that follow each other. Without a `cutting`, each of them is a record. */
export class JsonWalker {
  count = 0;
  private readonly frames: Frame[] = [];
  private readonly names: string[] = [];
  private found: JsonText[] = [];
  private hasWarned = false;

  /** With a `survey` this is the first pass, which also checks each record. */
  constructor(
    private readonly cursor: JsonCursor,
    private readonly cutting: Cutting | undefined,
    private readonly survey?: JsonSurvey,
  ) {}

  /** The records of each piece of text. It throws a {@link FaultError}. */
  *read(mayBeSeveral: boolean): Generator<JsonText[]> {
    const { cursor, frames, survey } = this;
    let { pieces } = cursor;
    do {
      const frame = frames.at(-1);
      if (frame !== undefined) this.next(frame);
      else {
        this.names.length = 0;
        this.value(undefined, '', survey?.outline, survey && this.cutting?.keep);
      }
      if (cursor.pieces !== pieces) {
        yield this.found;
        this.found = [];
        ({ pieces } = cursor);
      }
    } while (frames.length > 0 || (mayBeSeveral && cursor.peek() !== END));
    if (cursor.peek() !== END) throw cursor.expected('the end of the document', 'A JSON document holds one value.');
    yield this.found;
  }

  /** The next member or item of an open container, or its end. */
  private next(frame: Frame): void {
    const { cursor, names } = this;
    if (cursor.take(frame.isArray ? CLOSE_ARRAY : CLOSE_OBJECT)) return void this.frames.pop();
    if (!frame.isEmpty && !cursor.take(COMMA)) throw cursor.expected(frame.isArray ? '"," or "]"' : '"," or "}"');
    frame.isEmpty = false;
    names.length = frame.names;

    if (frame.isArray) {
      // A name is sought in each item, while * stands for the items themselves.
      const isStep = this.cutting?.path.steps[names.length] === ANY;
      if (isStep) names.push(ANY);
      else if (frame.outline) frame.outline.count++;
      this.value(frame, '', isStep ? frame.outline?.enter(ANY) : frame.outline, frame.keep);
      return;
    }
    if (cursor.peek() !== QUOTE) throw cursor.expected('a key in double quotes');
    const key = readValue(cursor.takeValue()) as string;
    if (!cursor.take(COLON)) throw cursor.expected('":"');
    names.push(key);
    this.value(frame, key, frame.outline?.enter(key), keptUnder(frame.keep, key));
  }

  private value(above: Frame | undefined, key: string, outline: Outline | undefined, keep: KeepNode | undefined): void {
    const { cursor, cutting, survey } = this;
    const first = cursor.peek();
    const isArray = first === OPEN_ARRAY;
    // Where the path ends at an array, the items are the records. Many programs write null for an empty one.
    const mayBeRecord = above?.isArray === true || (!isArray && first !== NULL_START);
    if (cutting === undefined || (mayBeRecord && isMatch(cutting.path, this.names))) {
      this.record(above?.holder);
      return;
    }
    if (!isArray && first !== OPEN_OBJECT) {
      const value = cursor.takeValue();
      if (survey === undefined) return;
      if (!keep?.isWhole) return void readValue(value);
      this.keep(above, key, readValue({ ...value, text: survey.kept.own(value.text, value.from.line) }));
      return;
    }

    if (this.frames.length >= MOST_DEPTH) {
      const message = `values are nested more than ${MOST_DEPTH} deep`;
      throw new FaultError({ code: 'too-deep', message, place: cursor.position() });
    }
    let holder = above?.holder;
    if (keep !== undefined) {
      holder = { tree: isArray ? [] : new Map<string, Tree>(), key: ` ${key}`.slice(1), above: holder };
      this.keep(above, key, holder.tree);
    }
    cursor.take(first);
    this.frames.push({ isArray, names: this.names.length, outline, keep, holder, isEmpty: true });
  }

  private record(holder: Holder | undefined): void {
    const value = this.cursor.takeValue();
    const fault = this.survey && faultIn(value);
    if (fault) throw new FaultError(fault);
    if (holder !== undefined) this.survey?.kept.noteRecord(this.count, holder);
    this.count++;
    this.found.push(value);
  }

  private keep(above: Frame | undefined, key: string, value: Tree): void {
    const place = this.cursor.position();
    const own = this.survey?.kept.own(key, place.line) ?? key;
    const tree = above?.holder?.tree;
    if (!(tree instanceof Map)) return void tree?.push(value);
    if (tree.has(key) && !this.hasWarned) {
      this.hasWarned = true;
      const message = `the key ${quote(key)} occurs twice in one object, and only its last value is kept`;
      this.survey?.warn({ code: 'duplicate-key', message, place });
    }
    tree.set(own, value);
  }
}
