import { createErrorFromCode, Decoder, Encoder, type Address, type Link } from './link.js';

const UNKNOWN_TOPIC = 3;
const LEADER_NOT_AVAILABLE = 5;
const NO_TOPIC_ID = Buffer.alloc(16);

export interface TopicInfo {
  readonly name: string;
  /** The topic's id, in hexadecimal. */
  readonly incarnation: string;
  /** By partition. One that has no leader just now has `undefined`. */
  readonly leaders: readonly (Address | undefined)[];
}

export interface Metadata {
  readonly brokers: readonly Address[];
  readonly controller: Address | undefined;
  /** Those that exist. */
  readonly topics: ReadonlyMap<string, TopicInfo>;
  /** Those that may not be used, such as for want of a permission. */
  readonly refused: ReadonlyMap<string, Error>;
}

/** Version 10 is the first with topic ids, and kafkajs stops at 6. */
export async function requestMetadata(link: Link, names: readonly string[]): Promise<Metadata> {
  // The leading zero ends the request's header, which has tagged fields in this version.
  const request = new Encoder().writeInt8(0).writeUVarInt(names.length + 1);
  for (const name of names) {
    const bytes = Buffer.from(name);
    request.writeBuffer(NO_TOPIC_ID).writeUVarInt(bytes.length + 1);
    request.writeBuffer(bytes).writeInt8(0);
  }
  // No automatic creation, no authorised operations of either kind, no tagged fields.
  request.writeInt32(0);
  return readMetadata(await link.exchange('Metadata', 10, request, 5000));
}

function readMetadata(bytes: Buffer): Metadata {
  const input = new Decoder(bytes);
  const length = (): number => Math.max(input.readUVarInt() - 1, 0);
  const text = (size = length(), encoding: BufferEncoding = 'utf8'): string =>
    bytes.toString(encoding, input.offset, (input.offset += size));
  const skipTags = (): void => {
    for (let tags = input.readUVarInt(); tags > 0; tags--) {
      input.readUVarInt();
      input.forward(input.readUVarInt());
    }
  };

  skipTags();
  input.forward(4); // throttle time
  const brokers = new Map<number, Address>();
  for (let left = length(); left > 0; left--) {
    brokers.set(input.readInt32(), { host: text(), port: input.readInt32() });
    text(); // rack
    skipTags();
  }
  text(); // cluster id
  const controller = brokers.get(input.readInt32());

  const topics = new Map<string, TopicInfo>();
  const refused = new Map<string, Error>();
  for (let left = length(); left > 0; left--) {
    const errorCode = input.readInt16();
    const name = text();
    const incarnation = text(16, 'hex');
    input.forward(1); // is internal
    const leaders: (Address | undefined)[] = [];
    for (let partitions = length(); partitions > 0; partitions--) {
      input.forward(2); // error code
      leaders[input.readInt32()] = brokers.get(input.readInt32());
      input.forward(4); // leader epoch
      for (let lists = 3; lists > 0; lists--) input.forward(4 * length()); // replicas: all, in sync, offline
      skipTags();
    }
    input.forward(4); // authorised operations
    skipTags();
    if (errorCode === 0) topics.set(name, { name, incarnation, leaders });
    else if (errorCode !== UNKNOWN_TOPIC && errorCode !== LEADER_NOT_AVAILABLE) {
      refused.set(name, new Error(`Kafka refuses the topic ${name}: ${createErrorFromCode(errorCode).message}`));
    }
  }
  return { brokers: [...brokers.values()], controller, topics, refused };
}
