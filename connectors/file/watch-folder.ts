import type { Intake } from '../../schemas/connector.js';
import type { Logger } from '../../schemas/logger.js';
import { pause } from '../../schemas/pause.js';
import { type Arrival, Arrivals } from './arrivals.js';
import { type Claim, Claims } from './claims.js';
import { FileContent } from './file-content.js';
import type { FolderOptions } from './folder-source.js';

/** A folder's options, with absolute paths. */
export interface WatchedFolder extends FolderOptions {
  readonly archive: string;
  readonly profile: string | undefined;
}

const SCAN_INTERVAL_MS = 200;
const BATCH_FILES = 200;
const BATCH_BYTES = 8 << 20;

/** Claims, submits and only then archives, so that a crash at any point repeats a file under the same id. */
export async function watchFolder(
  folder: WatchedFolder,
  intake: Intake,
  signal: AbortSignal,
  log: Logger,
): Promise<void> {
  const arrivals = new Arrivals(folder, log);
  const claims = new Claims(folder.dir, folder.archive);

  async function submitClaimed(): Promise<void> {
    const pending = await claims.pending();
    if (pending.length === 0) return;
    await submit(pending, folder, intake);
    await claims.archive(pending);
  }

  await submitClaimed();
  // Polling also works on network shares, where change events do not.
  while (!signal.aborted) {
    for (const batch of batches(await arrivals.scan(), signal)) {
      await claims.take(await arrivals.unchanged(batch));
      await submitClaimed();
    }
    await pause(SCAN_INTERVAL_MS, signal);
  }
}

function* batches(arrivals: readonly Arrival[], signal: AbortSignal): Iterable<Arrival[]> {
  let batch: Arrival[] = [];
  let bytes = 0;
  for (const arrival of arrivals) {
    if (signal.aborted) return;
    batch.push(arrival);
    bytes += arrival.size;
    if (batch.length < BATCH_FILES && bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, bytes] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function submit(claims: readonly Claim[], { dir, profile }: WatchedFolder, intake: Intake): Promise<void> {
  const opened: FileContent[] = [];
  try {
    const documents = claims.map(({ id, fileName, path }) => {
      const content = FileContent.open(path);
      opened.push(content);
      return { id, fileName, profile, content };
    });
    await intake.submit(dir, documents);
  } finally {
    for (const content of opened) content.close();
  }
}
