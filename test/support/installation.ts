import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { cp, mkdir, mkdtemp, readFile, readdir, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { PayloadStore } from '../../connectors/sql/payload-store.js';
import { openPool } from '../../connectors/sql/pool.js';
import { bytesOf } from '../../schemas/content.js';
import { silentLogger } from '../../schemas/logger.js';
import type { StoredRecord } from '../../topology/brokers/broker.js';
import { openBroker } from '../../topology/brokers/open.js';
import { freshDatabase, kafkaBrokers, kafkaClients } from './services.js';
import { eventually } from './wait.js';

const CLI = fileURLToPath(new URL('../../dist/ops/cli.js', import.meta.url));
const CASES = fileURLToPath(new URL('../fixtures/cases', import.meta.url));
const PARTITIONS = 4;

export type Backend = 'embedded' | 'kafkajs' | 'rdkafka';

export const backends = (): Backend[] => ['embedded', ...kafkaClients()];

/** Every broker with a topic for each stage, and the first and last fused as well. */
export const setups = (): { backend: Backend; fuse: boolean }[] => [
  ...backends().map((backend) => ({ backend, fuse: false })),
  ...[...new Set([backends()[0]!, backends().at(-1)!])].map((backend) => ({ backend, fuse: true })),
];

export const caseFile = (path: string) => readFile(join(CASES, path));

export interface Node {
  pid: number;
  url: string;
  adminUrl: string;
  post(path: string, body: Buffer | string, headers?: Record<string, string>): Promise<Response>;
  /** Resolves to the exit status. */
  signal(name: NodeJS.Signals): Promise<number | null>;
}

/** A copy of the reference workspace with topics of its own, and the `creel serve` processes that run it. */
export class Installation {
  readonly prefix = `t${randomBytes(5).toString('hex')}`;
  private readonly processes = new Set<ChildProcess>();
  private connection: ReturnType<Installation['connect']> | undefined;

  private constructor(
    readonly backend: Backend,
    readonly dir: string,
    readonly databaseUrl: string | undefined,
  ) {}

  /** In `files`, PREFIX stands for the topic prefix. With `ownDatabase`, the nodes start their own PostgreSQL. */
  static async create(
    backend: Backend,
    files: Record<string, string> = {},
    { ownDatabase = false, fuse = false } = {},
  ) {
    const dir = await mkdtemp(join(tmpdir(), 'creel-e2e-'));
    const installation = new Installation(backend, dir, ownDatabase ? undefined : await freshDatabase());
    await cp(join(CASES, 'profiles'), join(dir, 'profiles'), { recursive: true });
    await installation.configure(fuse ? 'fuse: true\ntaps: [preparsed, parsed, mapped, rendered]' : '');
    for (const [path, text] of Object.entries(files)) {
      await installation.write(path, text.replaceAll('PREFIX', installation.prefix));
    }
    return installation;
  }

  configure(settings: string) {
    return this.write('creel.yaml', `name: test\ninbox: { dir: inbox, settle: 200ms }\n${settings}\n`);
  }

  async write(path: string, bytes: Buffer | string) {
    await mkdir(dirname(join(this.dir, path)), { recursive: true });
    await writeFile(join(this.dir, path), bytes);
  }

  /** The names and texts of a folder's files, leaving out those that are still being written. */
  async files(folder: string): Promise<Map<string, string>> {
    const files = new Map<string, string>();
    for (const name of await readdir(join(this.dir, folder))) {
      if (!name.startsWith('.')) files.set(name, await readFile(join(this.dir, folder, name), 'utf8'));
    }
    return files;
  }

  async start(...flags: string[]): Promise<Node> {
    const kafka = ['--kafka-brokers', kafkaBrokers()?.join(',') ?? '', '--kafka-client', this.backend];
    const args = [
      ...[CLI, 'serve', this.dir, '--port', '0', '--admin-port', '0', '--topic-prefix', this.prefix],
      ...(this.backend === 'embedded' ? [] : kafka),
      ...(this.databaseUrl ? ['--database-url', this.databaseUrl] : []),
      // Most tests are about something else, and one process starts sooner.
      ...['--workers', '1', ...flags],
    ];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'inherit', 'pipe'] });
    this.processes.add(child);
    child.on('exit', () => this.processes.delete(child));
    const { url, adminUrl } = await new Promise<{ url: string; adminUrl: string }>((resolve, reject) => {
      const log: string[] = [];
      createInterface(child.stderr).on('line', (line) => {
        log.push(line);
        if (line.includes('"msg":"ready"')) resolve(JSON.parse(line));
        if (line.includes('"level":"error"')) console.error(line);
      });
      child.on('close', (status) => reject(new Error(`creel serve ended with ${status}:\n${log.join('\n')}`)));
    });
    return {
      pid: child.pid!,
      url,
      adminUrl,
      post: (path, body, headers) => fetch(`${url}/dw/Request/${path}`, { method: 'POST', body, headers }),
      signal: (name) => signal(child, name),
    };
  }

  topic(name: string) {
    return `${this.prefix}.${name}`;
  }

  async produce(name: string, values: (Buffer | string)[], { key = '', headers = {}, partition = 0 } = {}) {
    const { broker } = await (this.connection ??= this.connect());
    const common = { topic: this.topic(name), partition, key: key ? Buffer.from(key) : null, headers };
    await broker.publish(values.map((value) => ({ ...common, value: Buffer.from(value) })));
  }

  /** All that a topic holds, partition by partition. */
  async records(name: string): Promise<(StoredRecord & { partition: number })[]> {
    const { broker } = await (this.connection ??= this.connect());
    const all = [];
    for (let partition = 0; partition < PARTITIONS; partition++) {
      for (let offset = 0; ;) {
        const some = await broker.read(this.topic(name), partition, offset);
        if (some.length === 0) break;
        all.push(...some.map((record) => ({ ...record, partition })));
        offset = some.at(-1)!.offset + 1;
      }
    }
    return all;
  }

  /** Waits for the dead letter that passes the test. Its `bytes` are its value, or the payload that it names. */
  async deadLetter(test: (headers: Record<string, string>) => boolean) {
    const letter = await eventually(async () => {
      const found = (await this.records('dead')).find(({ headers }) => test(headers));
      if (!found) throw new Error('no such dead letter');
      return found;
    });
    const reference = letter.headers['creel-payload'];
    const stored =
      reference && (await (await PayloadStore.open((await this.connection!).pool, 'test')).load(reference));
    const bytes = stored ? bytesOf(stored) : letter.value;
    if (stored) stored.close();
    return { ...letter, bytes, faults: JSON.parse(letter.headers['creel-faults']!) };
  }

  async close() {
    await Promise.all([...this.processes].map((child) => signal(child, 'SIGTERM')));
    const connection = await this.connection;
    await connection?.broker.close();
    await connection?.pool.end();
    await rm(this.dir, { recursive: true, force: true });
  }

  private async connect() {
    const url = this.databaseUrl!;
    const pool = await openPool(url, silentLogger);
    const settings =
      this.backend === 'embedded'
        ? ({ kind: 'embedded', pool, url } as const)
        : ({ kind: 'kafkajs', brokers: kafkaBrokers()! } as const);
    return { pool, broker: await openBroker(settings, { nodeId: 'test', log: silentLogger }) };
  }
}

async function signal(child: ChildProcess, name: NodeJS.Signals): Promise<number | null> {
  const exit = once(child, 'exit');
  child.kill(name);
  return (await exit)[0];
}
