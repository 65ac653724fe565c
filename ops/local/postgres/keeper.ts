// The process that owns a folder's PostgreSQL. Each user holds a connection to it, which closes however that user
// ends, and the server stops when none is left. Arguments: the folder, and the number of the lease to take.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { utimesSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { LEASE_RENEWAL_MS, passphrase, takeLease, thisPlace, type Lease, type Outcome } from './lease.js';
import { startServer } from './server.js';

const [folder = '', number = ''] = process.argv.slice(2);

const listener = createServer({ allowHalfOpen: true }).listen(0, '127.0.0.1');
await once(listener, 'listening');
const { port } = listener.address() as AddressInfo;
const lease: Lease = { version: 1, port, token: randomBytes(24).toString('hex'), place: thisPlace() };

// Standard input stands in for the process that started this one, until it has attached.
const users = new Set<object>([process.stdin]);
let closing = false;

const leaseFile = takeLease(folder, Number(number), lease);
const server = leaseFile.then((file) => (file ? startServer(folder, () => void close()) : process.exit(0)));
const outcome = server.then(
  ({ url }): Outcome => ({ url }),
  (error: unknown): Outcome => ({ error: (error as Error).message }),
);

function admit(socket: Socket): void {
  socket.write('welcome\n');
  // A latecomer waits for this process to end, and then starts the next keeper.
  if (closing) return;
  users.add(socket);
  void outcome.then((known) => socket.write(`${JSON.stringify(known)}\n`));
}

function leave(user: object): void {
  if (users.delete(user) && users.size === 0) void close();
}

async function close(): Promise<void> {
  if (closing) return;
  closing = true;
  await server.then((running) => running.stop()).catch(() => undefined);
  renewLease(new Date(0));
  process.exit(0);
}

listener.on('connection', (socket) => {
  const part = (): void => {
    leave(socket);
    // The last user learns that the server has stopped when this process ends.
    if (!closing) socket.destroy();
  };
  socket.on('end', part).on('error', part);
  createInterface(socket)
    .on('error', () => undefined)
    .once('line', (line) => {
      if (line === passphrase(folder, lease)) admit(socket);
      else socket.destroy();
    });
});
process.stdin.on('close', () => leave(process.stdin)).resume();
process.on('SIGTERM', () => void close()).on('SIGINT', () => void close());

let heldFile: string | undefined = undefined;

function renewLease(time: Date): void {
  try {
    if (heldFile) utimesSync(heldFile, time, time);
  } catch {
    // The folder was deleted, which PostgreSQL notices by itself.
  }
}

heldFile = await leaseFile;
setInterval(() => renewLease(new Date()), LEASE_RENEWAL_MS);
