// Node has no file lock that dies with its process. Instead, the keeper of a folder is whoever made its
// highest-numbered lease file, and the next number may be taken only once that keeper no longer answers.
import { once } from 'node:events';
import { readlinkSync } from 'node:fs';
import { link, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

export interface Lease {
  version: 1;
  port: number;
  token: string;
  /** The loopback interface that `port` is on: another machine or container has another. */
  place: string;
}

/** What a keeper tells a user, once it knows. */
export type Outcome = { url: string } | { error: string };

export interface Attachment {
  socket: Socket;
  /** Undefined if the keeper went away first. */
  outcome: Promise<Outcome | undefined>;
}

export const LEASE_RENEWAL_MS = 2_000;
const GREETING_TIMEOUT_MS = 20_000;

const leaseFile = (folder: string, number: number): string => join(folder, `lease.${number}`);

async function leaseNumbers(folder: string): Promise<number[]> {
  return (await readdir(folder)).flatMap((name) => (/^lease\.\d+$/.test(name) ? [Number(name.slice(6))] : []));
}

export async function newestLeaseNumber(folder: string): Promise<number> {
  return Math.max(0, ...(await leaseNumbers(folder)));
}

export function thisPlace(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/net')}`;
  } catch {
    return hostname();
  }
}

/** Names the folder too, so that a copy of a running folder does not lead to the original's server. */
export function passphrase(folder: string, lease: Lease): string {
  return JSON.stringify([folder, lease.token]);
}

/** Returns the lease's file, or undefined if another keeper was quicker. */
export async function takeLease(folder: string, number: number, lease: Lease): Promise<string | undefined> {
  const file = leaseFile(folder, number);
  const draft = join(folder, `draft.${lease.token.slice(0, 8)}`);
  await writeFile(draft, JSON.stringify(lease), { mode: 0o600 });
  try {
    await link(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
    throw error;
  } finally {
    await rm(draft);
  }
  const numbers = await leaseNumbers(folder);
  if (Math.max(...numbers) > number) return undefined;
  for (const old of numbers) if (old < number) await rm(leaseFile(folder, old), { force: true });
  return file;
}

/** Becomes a user of the keeper that holds a lease, if it lives and can be reached from here. */
export async function attach(folder: string, number: number): Promise<Attachment | 'gone' | 'elsewhere'> {
  const file = leaseFile(folder, number);
  let lease: Lease;
  try {
    lease = JSON.parse(await readFile(file, 'utf8')) as Lease;
    const renewed = Date.now() - (await stat(file)).mtimeMs < 5 * LEASE_RENEWAL_MS;
    if (lease.place !== thisPlace() && renewed) return 'elsewhere';
  } catch (error) {
    // A power cut can leave the file empty.
    if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT') return 'gone';
    throw error;
  }

  const socket = connect({ host: '127.0.0.1', port: lease.port, timeout: GREETING_TIMEOUT_MS });
  socket.on('timeout', () => socket.destroy(new Error('no greeting'))).on('error', () => undefined);
  try {
    await once(socket, 'connect');
  } catch {
    return 'gone';
  }
  const reader = createInterface(socket).on('error', () => undefined);
  const lines = reader[Symbol.asyncIterator]();
  const nextLine = (): Promise<string | undefined> =>
    lines.next().then(
      (line) => (line.done ? undefined : line.value),
      () => undefined,
    );
  socket.write(`${passphrase(folder, lease)}\n`);
  // The port may belong to some other program by now.
  if ((await nextLine()) !== 'welcome') {
    socket.destroy();
    return 'gone';
  }
  socket.setTimeout(0);
  return { socket, outcome: nextLine().then((line) => (line ? (JSON.parse(line) as Outcome) : undefined)) };
}
