import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Logger } from '../../schemas/logger.js';
import { pause } from '../../schemas/pause.js';
import type { NodeSettings } from './start-share.js';

export type Order =
  | { readonly kind: 'start'; readonly workspaceDir: string; readonly settings: NodeSettings }
  | { readonly kind: 'stop' };
export type Report = { readonly kind: 'ready' } | { readonly kind: 'failed'; readonly reason: string };

const RESTART_MS = 1_000;

/** A further process that shares the bulk lane. It is a process, since node-rdkafka does not load in a thread. */
export class Worker {
  /** Rejects if the first start fails. Once that has worked, a worker that ends is started again. */
  readonly ready: Promise<void>;
  private readonly stopping = new AbortController();
  private running: Promise<void> | undefined;
  private child: ChildProcess | undefined;

  constructor(
    private readonly workspaceDir: string,
    private readonly settings: NodeSettings,
    private readonly log: Logger,
  ) {
    this.ready = new Promise((resolve, reject) => {
      this.running = this.keepRunning(resolve).catch(reject);
    });
    // The node may fail, for the same reason, before it gets to wait for this.
    this.ready.catch(() => undefined);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    this.send({ kind: 'stop' });
    await this.running;
  }

  private async keepRunning(onReady: () => void): Promise<void> {
    const reports: Report[] = [];
    do {
      this.child = fork(new URL('worker-main.js', import.meta.url), [], { serialization: 'advanced' });
      this.child.on('message', (report: Report) => {
        reports.push(report);
        if (report.kind === 'ready') onReady();
      });
      this.send({ kind: 'start', workspaceDir: this.workspaceDir, settings: this.settings });
      const [status, signal] = (await once(this.child, 'close')) as [number | null, string | null];
      const last = reports.at(-1);
      const reason =
        last?.kind === 'failed' ? last.reason : `a worker ended with ${signal ?? `status ${String(status)}`}`;
      if (reports[0]?.kind !== 'ready') throw new Error(reason);
      reports.length = 1;
      if (!this.stopping.signal.aborted)
        this.log.error({ node: this.settings.nodeId, reason }, 'starting a worker again');
    } while (!(await pause(RESTART_MS, this.stopping.signal)));
  }

  private send(order: Order): void {
    // A worker that has ended needs no order, and its end is reported by itself.
    this.child?.send(order, () => undefined);
  }
}
