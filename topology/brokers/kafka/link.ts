import { createRequire } from 'node:module';
import { connect, type Socket } from 'node:net';

// kafkajs's consumer stops every partition for one slow handler, and its public API has no topic ids and no plain
// fetch. So Creel works one layer down, on its connections and protocol. This file alone names those modules, and
// package.json pins their version.
const require = createRequire(import.meta.url);
const KafkajsBroker = require('kafkajs/src/broker') as new (options: object) => KafkajsBroker;
const ConnectionPool = require('kafkajs/src/network/connectionPool') as new (options: object) => ConnectionPool;
const apiKeys = require('kafkajs/src/protocol/requests/apiKeys') as Record<Api, number>;
const { requests } = require('kafkajs/src/protocol/requests') as { requests: Record<Api, unknown> };
export const Encoder = require('kafkajs/src/protocol/encoder') as new (bytes?: number) => Encoder;
export const Decoder = require('kafkajs/src/protocol/decoder') as new (buffer: Buffer) => Decoder;
export const { createErrorFromCode } = require('kafkajs/src/protocol/error') as {
  createErrorFromCode: (code: number) => KafkaError;
};

type Api =
  | 'CreateTopics'
  | 'Fetch'
  | 'GroupCoordinator'
  | 'Heartbeat'
  | 'InitProducerId'
  | 'JoinGroup'
  | 'LeaveGroup'
  | 'ListOffsets'
  | 'Metadata'
  | 'OffsetCommit'
  | 'OffsetFetch'
  | 'Produce'
  | 'SyncGroup';

export interface KafkaError extends Error {
  readonly type?: string;
  readonly retriable?: boolean;
}

export interface Encoder {
  writeInt8(value: number): this;
  writeInt16(value: number): this;
  writeInt32(value: number): this;
  writeInt64(value: number): this;
  writeString(value: string | null): this;
  writeBytes(value: Buffer): this;
  writeUVarInt(value: number): this;
  writeBuffer(value: Buffer): this;
}

export interface Decoder {
  offset: number;
  readInt16(): number;
  readInt32(): number;
  readInt64(): { toNumber(): number };
  readString(): string;
  readUVarInt(): number;
  readArray<T>(read: () => T): T[];
  forward(bytes: number): void;
}

interface RequestQueue {
  pending: unknown[];
  scheduleCheckPendingRequests(): void;
}

interface ConnectionPool {
  pool: [{ requestQueue: RequestQueue }, unknown];
  send(exchange: object): Promise<unknown>;
}

interface KafkajsBroker {
  versions: Record<number, { maxVersion: number } | undefined>;
  connect(): Promise<void>;
  lookupRequest(key: number, definition: unknown): (fields: object) => object;
}

export interface Address {
  readonly host: string;
  readonly port: number;
}

const CONNECT_TIMEOUT_MS = 4000;
const REQUEST_TIMEOUT_MS = 15_000;

const ignore = (): void => undefined;
/** Every failure also arrives as an error, which the caller logs with its context. */
const logger = { debug: ignore, info: ignore, warn: ignore, error: ignore, namespace: (): object => logger };

export const errorType = (error: unknown): string | undefined => (error as KafkaError).type;
export const isPassing = (error: unknown): boolean => (error as KafkaError).retriable === true;
export const passingError = (message: string): KafkaError => Object.assign(new Error(message), { retriable: true });

/** One connection to one broker, which answers its requests in turn. Once broken it stays so. */
export class Link {
  broken = false;
  readonly #connections: ConnectionPool;
  readonly #broker: KafkajsBroker;
  #connected: Promise<void> | undefined;
  #socket: Socket | undefined;

  constructor({ host, port }: Address, clientId: string) {
    this.#connections = new ConnectionPool({
      host,
      port,
      clientId,
      logger,
      connectionTimeout: CONNECT_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      // It would check ten times a second, for ever.
      enforceRequestTimeout: false,
      socketFactory: ({ onConnect }: { onConnect: () => void }) => {
        if (this.broken || this.#socket) throw new Error('the connection is closed');
        this.#socket = connect(
          { host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 60_000 },
          onConnect,
        );
        return this.#socket.once('end', () => this.close()).once('close', () => this.close());
      },
    });
    const { pool } = this.#connections;
    pool[1] = pool[0];
    // Left alone, the queue reschedules this every millisecond, even when it is empty.
    const queue = pool[0].requestQueue;
    const schedule = queue.scheduleCheckPendingRequests.bind(queue);
    queue.scheduleCheckPendingRequests = () => (queue.pending.length > 0 ? schedule() : undefined);
    this.#broker = new KafkajsBroker({ connectionPool: this.#connections, logger });
  }

  /** A request that kafkajs writes and reads. */
  call<Response>(api: Api, fields: object, timeoutMs = REQUEST_TIMEOUT_MS): Promise<Response> {
    return this.#send(timeoutMs, () => this.#broker.lookupRequest(apiKeys[api], requests[api])(fields));
  }

  /** A request that the caller writes and reads. */
  exchange(api: Api, apiVersion: number, body: Encoder, timeoutMs = REQUEST_TIMEOUT_MS): Promise<Buffer> {
    return this.#send(timeoutMs, () => {
      if ((this.#broker.versions[apiKeys[api]]?.maxVersion ?? -1) < apiVersion) {
        throw new Error(`the broker lacks version ${apiVersion} of ${api}: Creel needs Kafka 2.8 or later`);
      }
      return {
        request: { apiKey: apiKeys[api], apiName: api, apiVersion, encode: () => body },
        response: { decode: (bytes: Buffer) => bytes, parse: (bytes: Buffer) => bytes },
      };
    });
  }

  /** Requests under way fail. */
  close(reason = 'the connection was closed'): void {
    this.broken = true;
    this.#socket?.destroy(new Error(reason));
  }

  async #send<Response>(timeoutMs: number, build: () => object): Promise<Response> {
    const timer = setTimeout(() => this.close(`no answer in ${timeoutMs / 1000} s`), timeoutMs);
    try {
      await (this.#connected ??= this.#broker.connect().catch((error: unknown) => {
        this.close();
        throw passingError((error as Error).message);
      }));
      return (await this.#connections.send(build())) as Response;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Connections for one purpose, one to each broker, so that a long poll or a join holds up nothing else. */
export class Links {
  readonly #links = new Map<string, Link>();
  #closed = false;

  constructor(private readonly clientId: string) {}

  to(address: Address): Link {
    if (this.#closed) throw new Error('the broker is closed');
    const key = `${address.host}:${address.port}`;
    let link = this.#links.get(key);
    if (!link || link.broken) this.#links.set(key, (link = new Link(address, this.clientId)));
    return link;
  }

  close(): void {
    this.#closed = true;
    for (const link of this.#links.values()) link.close();
  }
}
