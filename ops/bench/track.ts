import { createHash, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs from 'kafkajs';
import type { Pool } from 'pg';
import { openPool } from '../../connectors/sql/pool.js';
import { silentLogger as log } from '../../schemas/logger.js';
import type { Broker } from '../../topology/brokers/broker.js';
import { openBroker } from '../../topology/brokers/open.js';
import type { Cost, Measured } from './measure.js';
import type { Rig } from './rig.js';

export type Client = Broker['name'];

export const PARTITIONS = 4;
export const STAGED_TOPICS = ['inbound', 'inspected', 'parsed', 'mapped', 'rendered'];
const EACH_PARTITION = Array.from({ length: PARTITIONS }, (_, partition) => partition);
const LOAD_RECORDS = 4_000;
const POLL_MS = 50;
const FAR_POLL_MS = 400;
const NEAR_END = 0.6;
const LONGEST_RUN_MS = 15 * 60_000;

/** Fresh topics for one run. */
export class Track {
  readonly prefix = `bench${randomBytes(4).toString('hex')}`;

  private constructor(
    private readonly rig: Rig,
    readonly client: Client,
    private readonly broker: Broker,
    private readonly pool: Pool,
  ) {}

  static async with<Result>(rig: Rig, client: Client, use: (track: Track) => Promise<Result>): Promise<Result> {
    const url = await rig.databaseUrl();
    const pool = await openPool(url, log);
    const settings =
      client === 'embedded' ? { kind: client, pool, url } : { kind: 'kafkajs' as const, brokers: await rig.brokers() };
    const track = new Track(rig, client, await openBroker(settings, { nodeId: 'bench', log }), pool);
    try {
      return await use(track);
    } finally {
      await track.close();
    }
  }

  async create(topics: readonly string[]): Promise<void> {
    await this.broker.ensureTopics(topics.map((name) => ({ name: `${this.prefix}.${name}`, partitions: PARTITIONS })));
  }

  /** Where the topics are: Kafka's addresses, or the database's. */
  async address(): Promise<string> {
    return this.client === 'embedded' ? this.rig.databaseUrl() : (await this.rig.brokers()).join();
  }

  async serveCommand(fuse: boolean): Promise<string[]> {
    const kafka =
      this.client === 'embedded' ? [] : ['--kafka-brokers', await this.address(), '--kafka-client', this.client];
    const flags = [
      '--port',
      '0',
      '--admin-port',
      '0',
      '--topic-prefix',
      this.prefix,
      '--database-url',
      await this.rig.databaseUrl(),
    ];
    return [...this.rig.creel, 'serve', this.rig.workspace(fuse), ...flags, ...kafka];
  }

  /** Puts the documents on the inbound topic, with no key and no header. */
  async load(documents: readonly Buffer[]): Promise<void> {
    const topic = `${this.prefix}.inbound`;
    for (let start = 0; start < documents.length; start += LOAD_RECORDS) {
      const some = documents.slice(start, start + LOAD_RECORDS);
      await this.broker.publish(
        some.map((value, index) => ({ topic, partition: index % PARTITIONS, key: null, value, headers: {} })),
      );
    }
  }

  async renderedCount(): Promise<number> {
    const extents = await Promise.all(
      EACH_PARTITION.map((each) => this.broker.extent(`${this.prefix}.rendered`, each)),
    );
    return extents.reduce((sum, extent) => sum + (extent?.end ?? 0), 0);
  }

  /** Stops the program once that many records are rendered, and gives its cost up to then. */
  async finish(program: Measured, count: number): Promise<Cost> {
    try {
      for (let done = 0; done < count; done = await this.renderedCount()) {
        if (program.costSoFar().seconds * 1000 > LONGEST_RUN_MS)
          throw new Error(`the run does not end:\n${program.log}`);
        // Asking costs the broker time, so it is rare until the end is near.
        await sleep(done < count * NEAR_END ? FAR_POLL_MS : POLL_MS);
      }
      return program.costSoFar();
    } finally {
      await program.stop();
    }
  }

  /** Of all rendered values, whatever their order, and less a line feed at the end. */
  async renderedDigest(): Promise<string> {
    const count = await this.renderedCount();
    const digests: string[] = [];
    await new Promise<void>((resolve, reject) => {
      this.broker
        .consume(`${this.prefix}.check`, [`${this.prefix}.rendered`], ({ records }) => {
          for (const { value } of records)
            digests.push(createHash('sha1').update(value.toString().trimEnd()).digest('base64'));
          if (digests.length >= count) resolve();
          return Promise.resolve();
        })
        .catch(reject);
    });
    return createHash('sha256').update(digests.sort().join()).digest('hex');
  }

  /** A run writes a few GB, which would otherwise still be on their way to the disk during the next. */
  private async close(): Promise<void> {
    await this.broker.close();
    if (this.client === 'embedded') {
      await this.pool.query('truncate creel.log_topic cascade');
    } else {
      const admin = new kafkajs.Kafka({
        brokers: await this.rig.brokers(),
        logLevel: kafkajs.logLevel.NOTHING,
      }).admin();
      await admin.deleteTopics({ topics: (await admin.listTopics()).filter((topic) => topic.startsWith(this.prefix)) });
      await admin.disconnect();
    }
    await this.pool.end();
  }
}
