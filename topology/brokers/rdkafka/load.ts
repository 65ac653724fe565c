import { createRequire } from 'node:module';
import { join } from 'node:path';
import { cacheDir } from '../../../schemas/cache-dir.js';
import type { Rdkafka } from './types.js';

/** Where node-rdkafka is installed, if anywhere: beside Creel, in the working directory, or in Creel's cache. */
export function findRdkafka(): string | undefined {
  for (const from of [import.meta.url, join(process.cwd(), 'index.js'), join(cacheDir(), 'rdkafka', 'index.js')]) {
    try {
      return createRequire(from).resolve('node-rdkafka');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    }
  }
  return undefined;
}

export function loadRdkafka(): Rdkafka {
  const how = '`npm run rdkafka` in a checkout, or else `npm install node-rdkafka`';
  const path = findRdkafka();
  if (!path) throw new Error(`node-rdkafka is not installed: install it with ${how}`);
  try {
    return createRequire(import.meta.url)(path) as Rdkafka;
  } catch (cause) {
    const [reason] = (cause as Error).message.split('\n');
    throw new Error(`node-rdkafka at ${path} does not load (${reason}): build it again with ${how}`, { cause });
  }
}
