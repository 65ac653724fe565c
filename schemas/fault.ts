/** Where something went wrong. Every number counts from 1, and only what is known is set. */
export interface Place {
  file?: string;
  line?: number;
  column?: number;
  /** The record's position in its document. */
  record?: number;
  /** Counted from the message's header, as acknowledgements do; outside a message, from the document's start. */
  segment?: number;
  tag?: string;
  /** An element, or an element and its component: `3`, `1.2`. */
  element?: string;
  /** The way to a value in XML, JSON or CSV, as a mapping would write it: `Invoice.Line[2].Amount`. */
  path?: string;
  profile?: string;
  /** The target field that was being written: `lines[1].quantity`. */
  field?: string;
}

/** What is wrong with a document. The command line, dead letters and HTTP answers all carry this shape. */
export interface Fault {
  /** Stable and in kebab case, for programs: `not-a-number`. */
  code: string;
  message: string;
  place: Place;
  /** What a person can do about it. */
  hint?: string;
}

/** The code of a fault that lies with Creel, not with the document. */
export const INTERNAL_FAULT = 'internal';

/** Bad input is a value: processors return this, and only broken infrastructure throws. */
export class Rejection {
  constructor(readonly faults: readonly Fault[]) {}

  static of(code: string, message: string, place: Place = {}, hint?: string): Rejection {
    return new Rejection([hint === undefined ? { code, message, place } : { code, message, place, hint }]);
  }

  /** Adds what a caller knows about the place, keeping what the faults already say. */
  within(place: Place): Rejection {
    return new Rejection(this.faults.map((fault) => placed(fault, place)));
  }
}

export function placed(fault: Fault, place: Place): Fault {
  return { ...fault, place: { ...place, ...fault.place } };
}

/** Unwinds deep code inside one processor, which catches it and returns a {@link Rejection}. */
export class FaultError extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

const LONGEST_QUOTE = 80;

/** A document's text as it may appear in a message: quoted, short and free of control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** A fault as a person reads it: `order.edi:9  segment 8 (QTY), element 1.2: "12x" is not a number`. */
export function describeFault({ message, place, hint }: Fault): string {
  const position = joined(':', place.line, place.line === undefined ? undefined : place.column);
  const file = place.file === undefined ? labelled('line', position) : joined(':', place.file, position);
  const segment = joined(' ', labelled('segment', place.segment), place.tag && `(${place.tag})`);
  const inside = joined(
    ', ',
    labelled('record', place.record),
    segment,
    labelled('element', place.element),
    place.path,
  );
  const target = joined(', ', labelled('profile', place.profile), labelled('field', place.field));
  return joined('\n  ', joined('  ', file, joined(': ', inside, message)), labelled('in', target), hint);
}

type Part = string | number | undefined;

function labelled(label: string, part: Part): string {
  return part === undefined || part === '' ? '' : `${label} ${part}`;
}

function joined(separator: string, ...parts: Part[]): string {
  return parts.filter((part) => part !== undefined && part !== '').join(separator);
}
