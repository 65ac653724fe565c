import type { Envelope, Format } from '../../../schemas/record.js';
import type { HeaderCursor } from './header-cursor.js';
import type { Syntax } from './syntax.js';
import type { Tape } from './tape.js';

/** A pair of segments around a message, group or interchange. A trailer holds a count, then the reference. */
export interface Wrapper {
  readonly header: string;
  readonly trailer: string;
  /** The header's element that the trailer repeats. */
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
  /** Segments that belong to the envelope, and carry no business data. */
  readonly services: readonly string[];
  /** Segments without business data that belong in a message. Outside one they are skipped, with a warning. */
  readonly reports: readonly string[];
  /** Segments that are a message by themselves. */
  readonly solitary: readonly string[];
  /** Segments that end in raw bytes, each with the element that gives their number. */
  readonly binary: Readonly<Record<string, number>>;
  /** Whether an interchange without groups counts its messages instead. */
  readonly countsLooseMessages: boolean;
  /** Learns the delimiters, if a header starts at the cursor. `previous` is the syntax that was last in force. */
  open(cursor: HeaderCursor, previous: Syntax | undefined): Opening | undefined;
  charset(interchange: Tape): DeclaredCharset | undefined;
  /** Each argument starts with that level's header, or is empty. */
  heading(interchange: Tape, group: Tape, message: Tape): Heading;
}
