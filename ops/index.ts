import { setImmediate } from 'node:timers/promises';
import { withSpools } from '../connectors/file/spool.js';
import { convertInSteps, eachRecord, type Step } from '../processors/convert.js';
import { createDetectingParser } from '../processors/parse/detecting-parser.js';
import { type Content, MemoryContent, toBuffer } from '../schemas/content.js';
import type { Fault } from '../schemas/fault.js';
import type { Profile } from '../schemas/profile.js';
import type { Envelope, Format } from '../schemas/record.js';

export { describeFault, type Fault, type Place } from '../schemas/fault.js';
export type { Profile, Workspace } from '../schemas/profile.js';
export type { Envelope, Format } from '../schemas/record.js';
export {
  type CustomDocument,
  type CustomFunction,
  type CustomInspector,
  type CustomModule,
  type CustomPart,
  type CustomPreparser,
  defineFunction,
  defineInspector,
  defineModule,
  definePreparser,
  reject,
  type Toolkit,
} from './workspace/modules/toolkit.js';
export { loadProfile, type LoadProfileOptions } from './workspace/load-profile.js';
export { loadWorkspace } from './workspace/load-workspace.js';
export { type ConfigProblem, WorkspaceError } from './workspace/workspace-error.js';

/** A document's bytes. A string stands for its UTF-8, so pass bytes whenever you have them. */
export type DocumentInput = Uint8Array | string;

export interface DocumentOptions {
  /** What the document is called in faults. */
  readonly fileName?: string;
}

/** A bad document is a result, not an exception. */
export interface Findings {
  /** Why the document, or some of its records, was rejected. It is empty if all went well. */
  readonly faults: Fault[];
  /** Sloppiness that lost no data. */
  readonly warnings: Fault[];
}

export interface ConvertResult extends Findings {
  /** One for each record that went through, in order. With `together`, one in all, or none after a fault. */
  readonly outputs: Buffer[];
  /** The media type of each output. */
  readonly contentType: string;
}

/** An EDI element: its text, its components, or its repeats. */
export type EdiElement = string | string[] | { repeats: (string | string[])[] };

/** A record as `creel parse` prints it. */
export interface DocumentRecord extends Partial<Envelope> {
  readonly format: Format;
  readonly warnings?: Fault[];
  /** In EDI. Index 0 of a segment is its tag, and index n its element n. */
  readonly segments?: [tag: string, ...elements: EdiElement[]][];
  /** In XML, JSON and CSV. A JSON number that JavaScript would round is given as its text. */
  readonly data?: unknown;
}

export interface ParseResult extends Findings {
  /** The records that could be read, in order. */
  readonly records: DocumentRecord[];
}

/** Runs a profile on a document, as `creel convert` does. It calls no sink. */
export async function convert(
  profile: Profile,
  document: DocumentInput,
  options: DocumentOptions = {},
): Promise<ConvertResult> {
  const part = { content: contentOf(document), fileName: options.fileName };
  const { results, faults, warnings } = await withSpools((spool) => gather(convertInSteps(profile, part, spool)));
  const pieces = results.map(toBuffer);
  const whole = (): Buffer[] => (faults.length > 0 || pieces.length === 0 ? [] : [Buffer.concat(pieces)]);
  return { outputs: profile.together ? whole() : pieces, contentType: profile.renderer.contentType, faults, warnings };
}

/** Detects a document's format and reads its records, as `creel parse` does. */
export async function parse(document: DocumentInput, options: DocumentOptions = {}): Promise<ParseResult> {
  const { results, faults, warnings } = await gather(
    eachRecord(
      createDetectingParser(),
      { content: contentOf(document), fileName: options.fileName },
      {},
      (record) => parseExactly(record.json().toString()) as DocumentRecord,
    ),
  );
  return { records: results, faults, warnings };
}

function contentOf(document: DocumentInput): Content {
  if (typeof document === 'string') return new MemoryContent(Buffer.from(document));
  if (!(document instanceof Uint8Array)) throw new TypeError('a document is a Buffer, a Uint8Array or a string');
  return new MemoryContent(Buffer.from(document.buffer, document.byteOffset, document.byteLength));
}

async function gather<Result>(steps: AsyncIterable<Step<Result>>): Promise<Step<Result>> {
  const all: Step<Result>[] = [];
  // A large document must not hold up the rest of the caller's process.
  for await (const step of steps) if (all.push(step) > 1) await setImmediate();
  return {
    results: all.flatMap((step) => step.results),
    faults: all.flatMap((step) => step.faults),
    warnings: all.flatMap((step) => step.warnings),
  };
}

/** `JSON.parse`, except that a number which a float cannot hold becomes its text. */
function parseExactly(json: string): unknown {
  const digits = (number: string): string => number.replace(/[eE].*|\D/g, '').replace(/^0+|0+$/g, '');
  const guarded = json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') || digits(String(Number(token))) === digits(token) ? token : `"${token}"`,
  );
  return JSON.parse(guarded);
}
