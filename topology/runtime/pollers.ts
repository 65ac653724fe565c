import type { Pool } from 'pg';
import { exclusively } from '../../connectors/sql/exclusively.js';
import type { PollingSource } from '../../schemas/connector.js';
import { pause } from '../../schemas/pause.js';
import type { Subscription } from '../brokers/broker.js';
import type { Context } from './context.js';
import { createIntake } from './intake.js';

const RESTART_MS = 2_000;

/** Runs the polling sources on one node at a time, since two watchers would lose a folder's order. */
export async function startPollers(
  sources: readonly PollingSource[],
  pool: Pool,
  context: Context,
): Promise<Subscription> {
  const { graph, log } = context;
  const intake = createIntake(context);
  const stopping = new AbortController();

  async function keepRunning(what: string, signal: AbortSignal, task: () => Promise<void>): Promise<void> {
    while (!signal.aborted) {
      await task().catch((err: unknown) => log.error({ err }, `${what} failed, and is tried again`));
      await pause(RESTART_MS, signal);
    }
  }

  async function runAll(signal: AbortSignal): Promise<void> {
    await Promise.all(
      sources.map((source) => keepRunning(`reading ${source.resource}`, signal, () => source.run(intake, signal, log))),
    );
  }

  for (const source of sources) await source.prepare();
  const running = keepRunning('taking the turn to watch folders', stopping.signal, () =>
    exclusively(pool, `${graph.prefix}.pollers`, stopping.signal, runAll),
  );
  return {
    async stop() {
      stopping.abort();
      await running;
    },
  };
}
