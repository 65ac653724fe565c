import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Kafka, logLevel, type Admin } from 'kafkajs';
import { afterAll, afterEach, beforeEach, expect, test, vi } from 'vitest';
import { startLocalKafka } from '../../../ops/local/kafka.js';
import { fetchJars } from '../../../ops/local/kafka/fetch-jars.js';
import { kafkaBrokers } from '../../support/services.js';

const jar = ['org/a/a-1.jar', createHash('sha256').update('jar').digest('hex')] as const;
let requests = 0;
const repository = createServer((request, response) => {
  requests++;
  response.writeHead(request.url === `/${jar[0]}` ? 200 : 404).end('jar');
}).listen(0, '127.0.0.1');
await once(repository, 'listening');
afterAll(() => void repository.close());

let dir: string;
beforeEach(() => {
  dir = mkdtempSync(join(tmpdir(), 'creel-kafka-'));
  vi.stubEnv('CREEL_MAVEN_URL', `http://127.0.0.1:${(repository.address() as AddressInfo).port}/`);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(dir, { recursive: true });
});

test('fetches a jar once, also when asked twice at a time, and again if it is damaged', async () => {
  const [[file]] = await Promise.all([fetchJars([jar], dir), fetchJars([jar], dir)]);
  expect(readdirSync(dir)).toEqual(['a-1.jar']);
  requests = 0;
  await fetchJars([jar], dir);
  expect(requests).toBe(0);
  writeFileSync(file, 'ja');
  await fetchJars([jar], dir);
  expect(readFileSync(file, 'utf8')).toBe('jar');
});

test.each([
  [[jar[0], '0'.repeat(64)], /a-1\.jar: its SHA-256 is not the pinned one/],
  [['org/b/b-1.jar', jar[1]], /b-1\.jar: the answer was 404/],
] as const)('keeps nothing of a bad download (%#)', async (bad, message) => {
  await expect(fetchJars([bad], dir)).rejects.toThrow(message);
  expect(readdirSync(dir)).toEqual([]);
});

test('says that Java is missing', async () => {
  vi.stubEnv('PATH', dir);
  vi.stubEnv('JAVA_HOME', '');
  await expect(startLocalKafka({ dir })).rejects.toThrow(/needs Java 17 or newer.*none was found/);
});

test('says that Java is too old', async () => {
  writeFileSync(join(dir, 'java'), `#!/bin/sh\necho 'openjdk version "1.8.0_402"' >&2`, { mode: 0o755 });
  vi.stubEnv('PATH', dir);
  vi.stubEnv('JAVA_HOME', '');
  await expect(startLocalKafka({ dir })).rejects.toThrow(/found 1\.8\.0_402/);
});

// With CREEL_KAFKA_BROKERS there may be no Java, and then the set-up has not needed one either.
test.runIf(spawnSync('java', ['-version']).status === 0 && kafkaBrokers())(
  'keeps its topics over a restart, and refuses a second broker in its folder',
  async () => {
    vi.unstubAllEnvs();
    async function withAdmin<T>(use: (admin: Admin) => Promise<T>) {
      const { brokers, stop } = await startLocalKafka({ dir });
      const admin = new Kafka({ brokers, logLevel: logLevel.NOTHING }).admin();
      try {
        await expect(startLocalKafka({ dir })).rejects.toThrow(/already/);
        return await use(admin);
      } finally {
        await admin.disconnect();
        await stop();
      }
    }
    await withAdmin((admin) => admin.createTopics({ topics: [{ topic: 'kept' }], waitForLeaders: false }));
    expect(await withAdmin((admin) => admin.listTopics())).toEqual(['kept']);
  },
);
