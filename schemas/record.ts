import type { Chunk } from './content.js';
import type { Fault, Place } from './fault.js';
import type { Scalar } from './tree.js';

export type Format = 'edifact' | 'x12' | 'tradacoms' | 'idoc' | 'xml' | 'json' | 'csv' | 'fixed' | 'pdf' | 'text';

/** What an EDI message says about itself. A field that was not sent is `''`. */
export interface Envelope {
  readonly type: string;
  readonly version: string;
  readonly release: string;
  /** EDIFACT's controlling agency, or X12's responsible agency. */
  readonly agency: string;
  readonly sender: string;
  readonly receiver: string;
  /** The interchange's control reference. */
  readonly interchange: string;
  /** The message's own reference. */
  readonly reference: string;
  /**
   * Further fields that inspectors may compare, such as `senderQualifier` or an IDoc's `SNDPRT`. They are made when
   * asked for, so a spread leaves them out. A record that was read back from a topic may have none.
   */
  readonly details?: Readonly<Record<string, string>> | undefined;
}

/** One message, block of rows or tree. It makes strings only for the values that are asked for. */
export interface ParsedRecord {
  readonly format: Format;
  readonly envelope: Envelope | undefined;
  readonly warnings: readonly Fault[];
  /** The top of the record, as a mapping sees it. */
  root(): SourceNode;
  /** The record as one line of JSON: what `creel parse` prints and the `parsed` topic carries. */
  json(): Chunk;
}

/**
 * A place in a record, whatever its format: a message, loop, segment, element, XML element, JSON value, row or cell.
 * Mappings know records through this alone.
 */
export interface SourceNode {
  /** The first of `children(name)`, without building the list. */
  child(name: string): SourceNode | undefined;
  /**
   * The step `.name`: segments and loops, XML elements by local name, attributes as `@name`, a column by its header,
   * a JSON member. A JSON array gives its items.
   */
  children(name: string): readonly SourceNode[];
  /**
   * The step `.3`: an element of a segment (each of its repeats), a component of an element, a column of a row,
   * an item of a nested JSON array. Component 1 of a plain element is itself. What EDI leaves blank is not there.
   */
  at(position: number): readonly SourceNode[];
  /** The value of the first match of `.position.inner`, or of `.position` if `inner` is 0, without building nodes. */
  valueAt(position: number, inner: number): Scalar | undefined;
  /** The node used as a value: a composite gives its first component. Undefined for null, and for a mere container. */
  value(): Scalar | undefined;
  /** What `NAD['BY']` compares: the first value of a segment, of a loop's first segment, or of a row or element. */
  qualifier(): Scalar | undefined;
  /** The node with all that it holds, as compact JSON, for a mapping that copies it whole. */
  json(): string;
  /** The node that this one was found in. The items of a JSON array belong to the object that holds the array. */
  parent(): SourceNode | undefined;
  /** Asked for only when something is wrong, so it may be slow. */
  place(): Place;
}
