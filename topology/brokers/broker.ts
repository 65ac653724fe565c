export type Headers = Readonly<Record<string, string>>;

export interface TopicRecord {
  readonly key: Buffer | null;
  /** A record without a value reads as empty. */
  readonly value: Buffer;
  readonly headers: Headers;
}

export interface OutgoingRecord extends TopicRecord {
  readonly topic: string;
  /** The runtime picks it, so that every broker places a key alike. */
  readonly partition: number;
}

export interface StoredRecord extends TopicRecord {
  readonly offset: number;
}

/** One or more records of one partition, in order. */
export interface Batch {
  readonly topic: string;
  readonly partition: number;
  /** Tells this topic from an earlier or later one of the same name: its id, in hexadecimal. */
  readonly incarnation: string;
  readonly records: readonly StoredRecord[];
}

export type BatchHandler = (batch: Batch) => Promise<void>;

export interface TopicSpec {
  readonly name: string;
  readonly partitions: number;
  /** Left out, the broker's default. */
  readonly retentionMs?: number | 'forever';
}

/** What a partition still keeps: from the offset `start` up to `end`, which the next record gets. */
export interface Extent {
  readonly incarnation: string;
  readonly start: number;
  readonly end: number;
}

export interface Subscription {
  /** Lets running handlers finish, commits what they did and leaves. */
  stop(): Promise<void>;
}

/** Every broker takes a record of this size, key and headers included. Kafka's default limit is a little higher. */
export const MAX_RECORD_BYTES = 1_000_000;

/** Durable, partitioned topics. `test/topology/brokers` holds every implementation to this contract. */
export interface Broker {
  readonly name: 'embedded' | 'kafkajs' | 'rdkafka';

  /** Creates the missing topics, also when several nodes ask at once, and gives each one's true partition count. */
  ensureTopics(topics: readonly TopicSpec[]): Promise<Map<string, number>>;

  /**
   * Resolves once all records are durable, in their given order within each partition, however many they are.
   * If it throws, some may have been written, but no record without those before it in its partition.
   */
  publish(records: readonly OutgoingRecord[]): Promise<void>;

  /**
   * Shares the topics' partitions among the members of a group, which starts at their beginning. A partition has one
   * batch in hand at a time, and partitions run side by side. A batch is committed only after its handler resolved;
   * if the handler throws, the same records come again after a pause. A handler may take minutes.
   */
  consume(group: string, topics: readonly string[], handle: BatchHandler): Promise<Subscription>;

  /** Sees, in no group, every record that is published to the topic after this resolves. */
  follow(topic: string, handle: BatchHandler): Promise<Subscription>;

  /** Some records from `offset` on, without waiting for any. None if the partition no longer or not yet has it. */
  read(topic: string, partition: number, offset: number): Promise<readonly StoredRecord[]>;

  /** Undefined if the partition does not exist. */
  extent(topic: string, partition: number): Promise<Extent | undefined>;

  /** The offset from which the group would go on, or 0 if it has committed none. */
  committed(group: string, topic: string, partition: number): Promise<number>;

  /** Stops every subscription and disconnects. */
  close(): Promise<void>;
}
