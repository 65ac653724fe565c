import type { Content } from './content.js';
import type { Fault } from './fault.js';
import type { Logger } from './logger.js';
import type { Partner } from './partner.js';
import type { Inspector } from './processor.js';

/** A document on its way in. */
export interface Submission {
  /** A UUID that the source made when it took the document. Submitting it again repeats no effect. */
  readonly id: string;
  readonly content: Content;
  /** Left out, the inspectors decide. */
  readonly profile?: string;
  readonly fileName?: string;
  readonly traceparent?: string;
}

export interface Intake {
  /** Resolves once the documents are durable. Those of one `sequence`, such as a folder, stay in order. */
  submit(sequence: string, documents: readonly Submission[]): Promise<void>;
}

export type Answer =
  | { readonly kind: 'output'; readonly status: number; readonly contentType: string; readonly body: Buffer }
  /** The mapping left every record out. */
  | { readonly kind: 'nothing' }
  | { readonly kind: 'rejected'; readonly faults: readonly Fault[] }
  /** The deadline passed. If the broker had `accepted` the document by then, it goes on. */
  | { readonly kind: 'late'; readonly accepted: boolean };

export interface Exchange {
  /** Sends a document through and waits for what comes of it. It throws if the broker refuses the document. */
  call(document: Submission & { readonly profile: string }, timeoutMs: number): Promise<Answer>;
}

/** Takes the documents of the inbox that its inspector accepts. */
export interface InboxSource {
  readonly kind: 'inbox';
  readonly inspector: Inspector;
  readonly inspectorKind: string;
  /** From 1, which is asked first, to 9. */
  readonly priority: number;
  /** Undefined if any name will do, or none. */
  readonly fileName: { readonly text: string; accepts(name: string | undefined): boolean } | undefined;
  /** All of the workspace's, since their charsets decide how an envelope is read. */
  readonly partners: readonly Partner[];
  /** The same for two sources that are written alike. */
  readonly signature: string;
}

/** Takes every record of a topic. */
export interface TopicSource {
  readonly kind: 'topic';
  readonly topic: string;
}

/** Takes the bodies posted to a path. */
export interface EndpointSource {
  readonly kind: 'endpoint';
  readonly path: string;
  readonly timeoutMs: number;
  readonly maxBytes: number;
}

/** Fetches documents by itself. One node at a time runs it. */
export interface PollingSource {
  readonly kind: 'poller';
  /** What it takes from, such as a folder's full path. No two sources may share one. */
  readonly resource: string;
  /** Makes what a partner needs before sending, such as the folder. */
  prepare(): Promise<void>;
  /** Runs until the signal. If it throws, it is started again after a pause. */
  run(intake: Intake, signal: AbortSignal, log: Logger): Promise<void>;
}

export type Source = InboxSource | TopicSource | EndpointSource | PollingSource;

/** A rendered result on its way out. */
export interface Output {
  /** The same each time that this output is delivered, and safe as a file name. */
  readonly id: string;
  readonly profile: string;
  readonly key: Buffer | null;
  readonly traceparent: string;
  readonly extension: string;
  readonly content: Content;
}

export interface Outlet {
  /** Resolves once the outputs are durable on the topic. */
  publish(topic: string, outputs: readonly Output[]): Promise<void>;
}

export interface Sink {
  /** Where it writes, so that a workspace can be checked for loops and its topics created. */
  readonly target?: { readonly topic: string } | { readonly dir: string };
  /** What it changes in the answer to a waiting caller. */
  readonly reply?: { readonly status: number; readonly contentType: string | undefined };
  open?(): Promise<void>;
  /** Resolves once every output is durable. If it throws, it is given the same outputs again. */
  write(outputs: readonly Output[], outlet: Outlet): Promise<void>;
}
