import { execFile } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { cacheDir } from '../../schemas/cache-dir.js';
import { packageFile } from '../commands/package-files.js';
import { type PinnedJar, fetchJars } from '../local/kafka/fetch-jars.js';
import { KAFKA_JARS, KAFKA_VERSION } from '../local/kafka/jars.js';

const FROM_THE_BROKER =
  /\/(kafka-clients|jackson-(core|databind|annotations)|slf4j-api|lz4-java|zstd-jni|snappy-java)\//;

const JARS: readonly PinnedJar[] = [
  ...KAFKA_JARS.filter(([path]) => FROM_THE_BROKER.test(path)),
  [
    'org/apache/kafka/kafka-streams/4.4.0/kafka-streams-4.4.0.jar',
    '6e06548a119adf213121ad2e4fefff6ab4263875b4f761425ace8ea4f5ba04a6',
  ],
  [
    'org/rocksdb/rocksdbjni/10.1.3/rocksdbjni-10.1.3.jar',
    'e7f925287d9fe2574fb7c7a86f7facaa9b8ab602a2eed0e598bf633528121498',
  ],
  ['io/xlate/staedi/1.26.0/staedi-1.26.0.jar', '21de5f880aec485ac2d12d5f8d43eb7770df13d6957a23bf8316195c5255580a'],
];

/** Compiles the hand-coded Java job into `dir`, and gives the start of its command line. */
export async function buildPeer(dir: string): Promise<string[]> {
  const classPath = (await fetchJars(JARS, join(cacheDir(), `kafka-${KAFKA_VERSION}`))).join(delimiter);
  await promisify(execFile)('javac', ['-cp', classPath, '-d', dir, packageFile('ops/bench/peer/Peer.java')]).catch(
    (cause: unknown) => {
      throw new Error(`cannot compile the peer, which needs a JDK of version 17 or later: ${String(cause)}`, { cause });
    },
  );
  return ['java', '-XX:+UseParallelGC', `-Djava.io.tmpdir=${dir}`, '-cp', dir + delimiter + classPath, 'Peer'];
}
