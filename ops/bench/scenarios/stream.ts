import { fileURLToPath } from 'node:url';
import { type Cost, Measured } from '../measure.js';
import { printCost, printRatio, ratios } from '../report.js';
import type { Rig } from '../rig.js';
import { type Client, STAGED_TOPICS, Track } from '../track.js';

const PEER_THREADS = '2';
const COPY_HOPS = fileURLToPath(new URL('../copy-hops.js', import.meta.url));

type Mode = 'staged' | 'fused';

/** Works off the backlog. Times run from the program's start to the last record on `rendered`. */
class Race {
  private digest: string | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly mode: Mode,
  ) {}

  creel(client: Client): () => Promise<Cost> {
    return this.contestant(client, true, (track) => track.serveCommand(this.mode === 'fused'));
  }

  peer(): () => Promise<Cost> {
    return this.contestant('rdkafka', true, async (track) => [
      ...(await this.rig.peer()),
      this.mode,
      await track.address(),
      track.prefix,
      PEER_THREADS,
    ]);
  }

  limit(client: Client): () => Promise<Cost> {
    const topics = this.mode === 'fused' ? ['inbound', 'rendered'] : STAGED_TOPICS;
    return this.contestant(client, false, async (track) => [
      process.execPath,
      COPY_HOPS,
      client,
      await track.address(),
      ...topics.map((topic) => `${track.prefix}.${topic}`),
    ]);
  }

  private contestant(
    client: Client,
    maps: boolean,
    commandLine: (track: Track) => Promise<string[]>,
  ): () => Promise<Cost> {
    return () =>
      Track.with(this.rig, client, async (track) => {
        const backlog = this.rig.backlog();
        await track.create(STAGED_TOPICS);
        await track.load(backlog);
        const cost = await track.finish(new Measured(await commandLine(track)), backlog.length);
        const digest = maps ? await track.renderedDigest() : this.digest;
        if (digest !== (this.digest ??= digest)) throw new Error('two runs gave different outputs');
        return cost;
      });
  }
}

async function againstPeer(rig: Rig, mode: Mode, must: number): Promise<void> {
  const race = new Race(rig, mode);
  const { creel, peer, limit } = await rig.inTurn({
    creel: race.creel('rdkafka'),
    peer: race.peer(),
    limit: race.limit('rdkafka'),
  });
  const orders = rig.backlog().length;
  printCost('Creel on node-rdkafka', creel, orders);
  printCost('Kafka Streams', peer, orders);
  printCost('limit: node-rdkafka, copying only', limit, orders);
  printRatio("rate, against the peer's", ratios('seconds', peer, creel), { must });
  printRatio("memory, against the peer's", ratios('megabytes', creel, peer), { must: 1 / 2, most: true });
}

export const staged = (rig: Rig): Promise<void> => againstPeer(rig, 'staged', 1.25);
export const fused = (rig: Rig): Promise<void> => againstPeer(rig, 'fused', 2.5);

export async function clients(rig: Rig): Promise<void> {
  const race = new Race(rig, 'staged');
  const orders = rig.backlog().length;
  const costs = await rig.inTurn({
    rdkafka: race.creel('rdkafka'),
    kafkajs: race.creel('kafkajs'),
    embedded: race.creel('embedded'),
  });
  const { limit } = await rig.inTurn({ limit: race.limit('kafkajs') }, 1);
  printCost('Creel on node-rdkafka', costs.rdkafka, orders);
  printCost('Creel on kafkajs', costs.kafkajs, orders);
  printCost('limit: kafkajs, copying only (one run)', limit, orders);
  printCost('Creel embedded, PostgreSQL aside', costs.embedded, orders);
  for (const client of ['kafkajs', 'embedded'] as const) {
    printRatio(`rate on ${client}, against node-rdkafka`, ratios('seconds', costs.rdkafka, costs[client]), {
      must: 1 / 3,
    });
  }
}
