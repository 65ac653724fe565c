import type { Envelope, Format } from '../../../schemas/record.js';
import type { HeaderCursor } from './header-cursor.js';
import type { Syntax } from './syntax.js';
import type { Tape } from './tape.js';

/** A pair of segments around a message, group or interchange. A trailer starts with a count. */
export interface Wrapper {
  readonly header: string;
  readonly trailer: string;
  /** The header's element that identifies it. */
  readonly reference: number;
}

/** The start of an interchange, or of a group or message that was sent without one. */
export interface Opening {
  /** The offset of the first segment. */
  readonly start: number;
  readonly syntax: Syntax;
  /** For a first segment that holds delimiters as data. */
  readonly firstSyntax?: Syntax;
  /** No interchange header: too weak a sign to be looked for among foreign text. */
  readonly bare: boolean;
}

/** The envelope, with the keys that a record has only where they apply. */
export interface Heading extends Envelope {
  readonly group: string | undefined;
  readonly test: true | undefined;
}

/** What is around a message. Each header is a tape of that segment, or empty. */
export interface Headers {
  readonly interchangeHeader: Tape;
  readonly groupHeader: Tape;
  /** A security header outside the message covers it. */
  readonly isSecured: boolean;
}

/** A value of a message that should repeat one of the interchange's header, and does not. */
export interface Discrepancy {
  readonly message: string;
  readonly segment: number;
  readonly tag: string;
  readonly element: number;
}

/** The charset that an interchange says it is in. */
export interface DeclaredCharset {
  readonly name: string;
  /** Undefined for a name that the standard does not know. */
  readonly encoding: string | undefined;
}

/** All that the scanner knows about one EDI standard. */
export interface Dialect {
  readonly format: Format;
  readonly name: string;
  readonly interchange: Wrapper;
  readonly group: Wrapper;
  readonly message: Wrapper;
  /** The tags that a document may start with. */
  readonly openers: readonly string[];
  /** An interchange header as it looks on a tape when the segment before it was cut off, and has swallowed it. */
  readonly signature: RegExp;
  /** The services that begin and end what is signed. */
  readonly security?: { readonly header: string; readonly trailer: string };
  /** Segments that belong to the envelope, and carry no business data. */
  readonly services: readonly string[];
  /** Segments without business data that belong in a message. Outside one they are skipped, with a warning. */
  readonly reports: readonly string[];
  /** Segments that are a message by themselves. */
  readonly solitary: readonly string[];
  /** Segments that end in raw bytes, each with the element that gives their number. */
  readonly binary: Readonly<Record<string, number>>;
  /** Segments that begin a line item. */
  readonly lineItems: readonly string[];
  /** Segments that begin a summary, or a level above the line items. */
  readonly sections: readonly string[];
  readonly interchangeCounts: 'groups' | 'messages' | 'groups-or-else-messages';
  /** Either each trailer repeats its header's reference, or none does and the messages are numbered from 1. */
  readonly references: 'repeated' | 'numbered';
  /** Learns the delimiters, if a header starts at the cursor. `previous` is the syntax that was last in force. */
  open(cursor: HeaderCursor, previous: Syntax | undefined): Opening | undefined;
  charset(interchange: Tape): DeclaredCharset | undefined;
  /** Each argument starts with that level's header, or is empty. */
  heading(interchange: Tape, group: Tape, message: Tape): Heading;
  details(headers: Headers, message: Tape): Record<string, string>;
  reconcile?(interchange: Tape, message: Tape): Discrepancy | undefined;
}
