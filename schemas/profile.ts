import type { PollingSource, Sink, Source } from './connector.js';
import type { Rejection } from './fault.js';
import type { Mapper, Parser, Preparser, Renderer } from './processor.js';
import type { ParsedRecord } from './record.js';

/** A profile file, checked and compiled. */
export interface Profile {
  /** Letters, digits, `-` and `_`, at most 64: safe in headers, ids and file names. */
  readonly name: string;
  readonly file: string;
  readonly sources: readonly Source[];
  readonly preparsers: readonly Preparser[];
  readonly parser: Parser;
  /** The profile's `key`, which keeps records in order. */
  readonly key: ((record: ParsedRecord) => string | undefined | Rejection) | undefined;
  /** Undefined if the parsed record passes through. */
  readonly mapper: Mapper | undefined;
  readonly renderer: Renderer;
  /** Whether a document's records make one output. */
  readonly together: boolean;
  readonly sinks: readonly Sink[];
}

/** The topics between stages, which fused stages write only if they are tapped. */
export const TAPS = ['inspected', 'preparsed', 'parsed', 'mapped', 'rendered'] as const;

/** A workspace folder, checked and compiled. */
export interface Workspace {
  readonly name: string;
  readonly dir: string;
  /** The inbox folder, if there is one. */
  readonly inbox: PollingSource | undefined;
  /** Whether neighbouring stages in one process hand records over in memory. */
  readonly fuse: boolean;
  readonly taps: readonly (typeof TAPS)[number][];
  /** In the order of their file names. */
  readonly profiles: readonly Profile[];
}
