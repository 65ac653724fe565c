import { Worker } from 'node:worker_threads';
import type { Content } from '../../../schemas/content.js';
import type { Extraction, Job } from './extraction.js';

const HEAP_MB = 512;
/** Buffers lie outside the heap, so the growth of the whole process is watched as well. */
const MOST_GROWTH = 1_500_000_000;
const WATCH_MS = 100;
const IDLE_MS = 60_000;

let idle: { readonly thread: Worker; readonly retirement: NodeJS.Timeout } | undefined;
let queue: Promise<unknown> = Promise.resolve();

/**
 * Runs pdf.js on one document at a time, in a thread: there it holds up no heartbeat, and can be stopped when a
 * document takes too much time or memory.
 */
export function extract(content: Content, maxPages: number, timeout: number): Promise<Extraction> {
  const turn = queue.then(() => run({ bytes: new Uint8Array(content.slice(0, content.size)), maxPages }, timeout));
  queue = turn.catch(() => undefined);
  return turn;
}

async function run(job: Job, timeout: number): Promise<Extraction> {
  const thread = takeThread();
  let extraction: Extraction | undefined;
  try {
    return (extraction = await answerOf(thread, job, timeout));
  } finally {
    if (extraction === undefined || extraction.kind.startsWith('out-of')) await thread.terminate();
    else idle = { thread, retirement: setTimeout(() => void takeThread().terminate(), IDLE_MS).unref() };
    thread.unref();
  }
}

function takeThread(): Worker {
  const waiting = idle;
  idle = undefined;
  clearTimeout(waiting?.retirement);
  if (waiting) return waiting.thread;
  const options = { execArgv: [], resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } };
  const thread = new Worker(new URL('./thread/main.js', import.meta.url), options);
  return thread.on('error', () => {
    if (idle?.thread === thread) takeThread();
  });
}

function answerOf(thread: Worker, job: Job, timeout: number): Promise<Extraction> {
  return new Promise((resolve, reject) => {
    const [deadline, ceiling] = [performance.now() + timeout, process.memoryUsage.rss() + MOST_GROWTH];
    const watch = setInterval(
      () => {
        if (performance.now() > deadline) settle({ kind: 'out-of-time' });
        else if (process.memoryUsage.rss() > ceiling) settle({ kind: 'out-of-memory' });
      },
      Math.min(WATCH_MS, timeout),
    );
    const settle = (outcome: Extraction | NodeJS.ErrnoException): void => {
      clearInterval(watch);
      thread.off('message', settle).off('error', settle);
      if ('kind' in outcome) resolve(outcome);
      else if (outcome.code === 'ERR_WORKER_OUT_OF_MEMORY') resolve({ kind: 'out-of-memory' });
      else reject(outcome);
    };
    thread.on('message', settle).on('error', settle);
    thread.postMessage(job, [job.bytes.buffer as ArrayBuffer]);
  });
}
