import type { Place } from '../kafka/cluster.js';
import type { Position } from '../kafka/fetch-request.js';

/** The little of node-rdkafka that Creel uses. The package is optional, so its own types may be absent. */
export interface Rdkafka {
  Producer: new (config: object, topicConfig: object) => NativeProducer;
  KafkaConsumer: new (config: object, topicConfig: object) => NativeConsumer;
}

export interface NativeError extends Error {
  readonly code: number;
}

export interface NativeClient {
  connect(metadata: { topic: string; timeout: number }, done: (error: NativeError | null) => void): void;
  disconnect(done: () => void): void;
  on(event: 'event.error', listener: (error: NativeError) => void): void;
  on(event: 'event.log', listener: (line: { fac: string; message: string }) => void): void;
}

export interface NativeProducer extends NativeClient {
  produce(
    topic: string,
    partition: number,
    value: Buffer,
    key: Buffer | null,
    timestamp: undefined,
    opaque: undefined,
    headers: Record<string, string>[],
  ): void;
  poll(): void;
  flush(timeoutMs: number, done: (error?: NativeError | null) => void): void;
}

export interface NativeMessage extends Position {
  readonly key: Buffer | null;
  readonly value: Buffer | null;
  readonly headers?: Record<string, Buffer>[];
}

export interface NativeConsumer extends NativeClient {
  subscribe(topics: string[]): void;
  unsubscribe(): void;
  setDefaultConsumeTimeout(ms: number): void;
  consume(count: number, done: (error: NativeError | null, messages?: NativeMessage[]) => void): void;
  incrementalAssign(places: readonly Place[]): void;
  incrementalUnassign(places: readonly Place[]): void;
  pause(places: readonly Place[]): void;
  resume(places: readonly Place[]): void;
  commit(positions: readonly Position[]): void;
}
