import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Measured } from '../measure.js';
import { median, percentile, printLine, printRatio, ratios } from '../report.js';
import type { Rig } from '../rig.js';
import { Track } from '../track.js';

const BARE_HOPS = fileURLToPath(new URL('../bare-hops.js', import.meta.url));
const HOPS = ['a', 'b', 'c', 'd', 'e', 'f'];
const WARM_UP_TRIPS = 500;
const TRIPS = 500;
const TRIPS_BETWEEN_LOOKS = 10;
/** Under the backlog, callers leave the processor to it for this long between them. */
const PAUSE_MS = 20;

const summary = (times: readonly number[]): { median: number; p99: number } => ({
  median: median(times),
  p99: percentile(times, 0.99),
});
type Summary = ReturnType<typeof summary>;

async function bareHops(rig: Rig): Promise<Summary> {
  return Track.with(rig, 'rdkafka', async (track) => {
    await track.create(HOPS);
    const output = join(rig.dir, 'trips.json');
    const topics = HOPS.map((hop) => `${track.prefix}.${hop}`);
    await Measured.run(
      [process.execPath, BARE_HOPS, await track.address(), String(WARM_UP_TRIPS + TRIPS), ...topics],
      output,
    );
    return summary((JSON.parse(readFileSync(output, 'utf8')) as number[]).slice(WARM_UP_TRIPS));
  });
}

async function urlOf(node: Measured): Promise<string> {
  for (;;) {
    const url = /"url":"([^"]+)"/.exec(node.log)?.[1];
    if (url) return `${url}/dw/Request/orders`;
    node.costSoFar();
    await sleep(PAUSE_MS);
  }
}

async function creelTrips(rig: Rig): Promise<{ idle: Summary; busy: Summary }> {
  return Track.with(rig, 'rdkafka', async (track) => {
    const backlog = rig.backlog();
    await track.create(['inbound']);
    const node = new Measured(await track.serveCommand(false));
    const agent = new Agent({ keepAlive: true });
    try {
      const url = await urlOf(node);
      const trips = async (count: number, pauseMs = 0): Promise<number[]> => {
        const times: number[] = [];
        for (const order of backlog.slice(0, count)) {
          const start = performance.now();
          const [response] = (await once(request(url, { method: 'POST', agent }).end(order), 'response')) as [
            IncomingMessage,
          ];
          const answer = await text(response);
          times.push(performance.now() - start);
          if (response.statusCode !== 200) throw new Error(`a caller got ${answer}`);
          if (pauseMs > 0) await sleep(pauseMs);
        }
        return times;
      };
      const idle = (await trips(WARM_UP_TRIPS + TRIPS)).slice(WARM_UP_TRIPS);
      await track.load(backlog);
      const busy: number[] = [];
      do busy.push(...(await trips(TRIPS_BETWEEN_LOOKS, PAUSE_MS)));
      while ((await track.renderedCount()) < backlog.length);
      return { idle: summary(idle), busy: summary(busy) };
    } finally {
      agent.destroy();
      await node.stop();
    }
  });
}

export async function latency(rig: Rig): Promise<void> {
  const { runs } = await rig.inTurn({ runs: async () => ({ ...(await creelTrips(rig)), bare: await bareHops(rig) }) });
  const [idle, busy, bare] = (['idle', 'busy', 'bare'] as const).map((key) => runs.map((run) => run[key])) as [
    Summary[],
    Summary[],
    Summary[],
  ];
  const print = (label: string, all: Summary[]): void => {
    const of = (key: keyof Summary): string =>
      median(all.map((each) => each[key]))
        .toFixed(1)
        .padStart(7);
    printLine(label, `${of('median')} ms median${of('p99')} ms 99th percentile`);
  };
  print('HTTP round trip, idle', idle);
  print('the same while the backlog drains', busy);
  print('limit: six bare hops on node-rdkafka', bare);
  printRatio('idle median, against the bare hops', ratios('median', idle, bare), { must: 2, most: true });
  printRatio('99th percentile, against its idle value', ratios('p99', busy, idle), { must: 10, most: true });
}
