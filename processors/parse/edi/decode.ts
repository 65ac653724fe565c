import type { Fault } from '../../../schemas/fault.js';
import type { Heading } from './dialect.js';
import type { Grammar } from './grammar.js';
import { BACKSLASH, CLOSE, CLOSE_OBJECT, COMMA, OPEN, QUOTE, REPEATS_START, SEGMENTS_KEY } from './json.js';
import { EdiRecord } from './record.js';
import { NO_TAG, readTag } from './tag.js';
import { COMPONENT, ELEMENT, REPEAT, type Tape, TERMINATOR } from './tape.js';

type Members = Partial<Record<string, unknown>>;

/** The reverse of `EdiRecord.json`. */
export function decodeRecord(json: string, grammar: Grammar): EdiRecord {
  const record = decodeCompact(json, grammar) ?? decodeCompact(compacted(json), grammar);
  if (!record) throw new Error(`the text is not a record of ${grammar.dialect.name}`);
  return record;
}

/** Another writer may have spaced the JSON, or ordered its keys, in its own way. */
function compacted(json: string): string {
  const { segments, ...head } = { ...(JSON.parse(json) as Members) };
  return JSON.stringify({ ...head, segments });
}

function decodeCompact(json: string, { dialect, loops }: Grammar): EdiRecord | undefined {
  const split = json.indexOf(SEGMENTS_KEY);
  const tape = split < 0 ? undefined : new SegmentsReader(json.slice(split + SEGMENTS_KEY.length)).read();
  if (tape === undefined) return undefined;
  const head = JSON.parse(`${json.slice(0, split)}}`) as Members;
  const { format, type, version, release, agency, sender, receiver, interchange, reference, group, warnings } = head;
  const heading = {
    type,
    version,
    release,
    agency,
    sender,
    receiver,
    interchange,
    reference,
    group,
    test: head.test === true || undefined,
  };
  const texts = [type, version, release, agency, sender, receiver, interchange, reference, group ?? ''];
  if (format !== dialect.format || !Array.isArray(warnings) || texts.some((text) => typeof text !== 'string')) {
    return undefined;
  }
  return new EdiRecord(dialect.format, heading as Heading, warnings as Fault[], tape, loops, undefined);
}

const shared = Buffer.allocUnsafeSlow(1 << 18);

/** Turns compact JSON into a tape in place, without building arrays: a tape is always shorter than its JSON. */
class SegmentsReader {
  private readonly bytes: Buffer;
  private readonly end: number;
  private at = 0;
  private length = 0;

  constructor(json: string) {
    this.bytes = 3 * json.length < shared.length ? shared : Buffer.allocUnsafeSlow(Buffer.byteLength(json) + 1);
    this.end = this.bytes.write(json);
    // No JSON holds this byte, so every loop stops at it.
    this.bytes[this.end] = 0;
  }

  read(): Tape | undefined {
    if (!this.take(OPEN)) return undefined;
    do {
      const start = this.length;
      if (!this.take(OPEN)) return undefined;
      do {
        if (!this.element()) return undefined;
        this.bytes[this.length++] = ELEMENT;
      } while (this.take(COMMA));
      this.bytes[this.length - 1] = TERMINATOR;
      if (!this.take(CLOSE) || readTag(this.bytes, start) === NO_TAG) return undefined;
    } while (this.take(COMMA));
    const isAll = this.take(CLOSE) && this.take(CLOSE_OBJECT) && this.at === this.end;
    return isAll ? this.bytes.toString('latin1', 0, this.length) : undefined;
  }

  private element(): boolean {
    if (this.bytes[this.at] !== REPEATS_START.charCodeAt(0)) return this.repeat();
    if (this.bytes.toString('latin1', this.at, (this.at += REPEATS_START.length)) !== REPEATS_START) return false;
    while (this.repeat()) {
      if (!this.take(COMMA)) return this.take(CLOSE) && this.take(CLOSE_OBJECT);
      this.bytes[this.length++] = REPEAT;
    }
    return false;
  }

  private repeat(): boolean {
    if (!this.take(OPEN)) return this.text();
    while (this.text()) {
      if (!this.take(COMMA)) return this.take(CLOSE);
      this.bytes[this.length++] = COMPONENT;
    }
    return false;
  }

  private text(): boolean {
    if (!this.take(QUOTE)) return false;
    const { bytes } = this;
    let { at, length } = this;
    for (let byte = bytes[at++] ?? 0; byte !== QUOTE; byte = bytes[at++] ?? 0) {
      if (byte < 0x20) return false;
      if (byte === BACKSLASH) return this.escapedRest(at - 1, length);
      bytes[length++] = byte;
    }
    this.at = at;
    this.length = length;
    return true;
  }

  private escapedRest(from: number, length: number): boolean {
    const { bytes } = this;
    let at = from;
    while (at < this.end && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
    if (at >= this.end) return false;
    this.length = length + bytes.write(JSON.parse(`"${bytes.toString('utf8', from, at)}"`) as string, length);
    this.at = at + 1;
    return true;
  }

  private take(byte: number): boolean {
    if (this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }
}
