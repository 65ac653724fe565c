import type { Content } from '../../schemas/content.js';
import { type Fault, FaultError } from '../../schemas/fault.js';
import type { Candidate, Inspector } from '../../schemas/processor.js';
import type { Format } from '../../schemas/record.js';

/** Long work yields between its steps, so that the caller may wait. */
export type Steps<Result> = Generator<undefined, Result>;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Why a document does not fit, as a short phrase, or undefined if it does. */
export type Mismatch = string | undefined;

/** Thrown for a document that is not what it seems to be. It does not fit, but another inspector may take it. */
export class Malformed extends FaultError {}

/** A document as inspectors see it. What one of them reads is kept for the others. */
export class InspectedDocument {
  private readonly readings = new Map<string, { value: unknown } | { error: FaultError }>();

  constructor(
    readonly content: Content,
    readonly fileName: string | undefined,
    readonly format: Format | undefined,
    /** All that may be asked, so that one pass can serve them. */
    readonly inspectors: readonly Inspector[],
  ) {}

  /** Reads once for each key. A fault is kept too. */
  shared<Value>(key: string, read: () => Value): Value {
    let reading = this.readings.get(key);
    if (reading === undefined) {
      try {
        reading = { value: read() };
      } catch (error) {
        if (!(error instanceof FaultError)) throw error;
        reading = { error };
      }
      this.readings.set(key, reading);
    }
    if ('error' in reading) throw reading.error;
    return reading.value as Value;
  }
}

/** Judges a file as a whole, and so is asked once, however many messages the file holds. */
export abstract class DocumentInspector implements Inspector {
  /** It throws {@link Malformed}, or another {@link FaultError} if it cannot tell. */
  abstract examine(document: InspectedDocument): Mismatch | Steps<Mismatch>;

  /** What is worth knowing but decides nothing, for `creel inspect --explain`. */
  remarks?(document: InspectedDocument): Steps<string[]>;

  mismatch({ content, fileName, format }: Candidate): Mismatch {
    const answer = this.examine(new InspectedDocument(content, fileName, format, [this]));
    return typeof answer === 'object' ? finish(answer) : answer;
  }
}

export function documentInspector(examine: DocumentInspector['examine']): DocumentInspector {
  return new (class extends DocumentInspector {
    examine = examine;
  })();
}

export function otherFormat(found: Format | undefined, wanted: Format): string {
  return `format is ${found ?? 'unknown'}, not ${wanted}`;
}

export function malformed(code: string, message: string, place: Fault['place'] = {}): Malformed {
  return new Malformed({ code, message, place });
}
