import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cacheDir } from '../../schemas/cache-dir.js';

const VERSION = '3.6.1';

const installDir = (): string => join(cacheDir(), 'rdkafka');

/** Loads it in another process, since a build for another Node ABI shows only then. Undefined if it is unusable. */
function featuresIn(dir: string): string[] | undefined {
  const script = `const dir = process.argv[1];
    if (require(dir + '/package.json').version.replace(/^v/, '') !== '${VERSION}') process.exit(1);
    process.stdout.write(require(dir).features.join());`;
  const probe = spawnSync(process.execPath, ['-e', script, join(dir, 'node_modules', 'node-rdkafka')]);
  return probe.status === 0 ? probe.stdout.toString().split(',') : undefined;
}

/** Whether the cache holds a node-rdkafka that this version of Node can load. */
export function hasRdkafka(): boolean {
  return featuresIn(installDir()) !== undefined;
}

/** Compiles node-rdkafka into the cache, where it outlives `npm ci`. Does nothing if a usable one is there. */
export async function installRdkafka(tell: (message: string) => void): Promise<string> {
  const dir = installDir();
  if (hasRdkafka()) return dir;

  tell(`Compiling node-rdkafka ${VERSION} into ${dir}. This takes a few minutes, once.`);
  await mkdir(cacheDir(), { recursive: true });
  const staging = await mkdtemp(`${dir}-`);
  try {
    await compile(staging);
    // Sources and object files, 470 MB of them. What is loaded lies in `build`.
    await rm(join(staging, 'node_modules', 'node-rdkafka', 'deps'), { recursive: true, force: true });
    const features = featuresIn(staging);
    if (!features) throw new Error('node-rdkafka was installed, but does not load. Are install scripts turned off?');
    if (!features.includes('zstd')) {
      tell(`It was built without zstd. To read such topics, install libzstd-dev, delete ${dir} and run this again.`);
    }
    // Another run may have finished first, and be using its copy.
    if (!hasRdkafka()) {
      await rm(dir, { recursive: true, force: true });
      await rename(staging, dir);
    }
    return dir;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}

async function compile(dir: string): Promise<void> {
  const manifest = { private: true, dependencies: { 'node-rdkafka': VERSION }, allowScripts: { 'node-rdkafka': true } };
  await writeFile(join(dir, 'package.json'), JSON.stringify(manifest));
  const logFile = join(dir, 'build.log');
  const log = await open(logFile, 'w');
  try {
    const npm = spawn('npm install --prefix . --no-audit --no-fund', {
      cwd: dir,
      shell: true,
      // Its build breaks when run in parallel.
      env: { ...process.env, JOBS: undefined, MAKEFLAGS: undefined, npm_config_jobs: undefined },
      stdio: ['ignore', log.fd, log.fd],
    });
    await once(npm, 'exit');
    if (npm.exitCode === 0) return;
    const tail = (await readFile(logFile, 'utf8')).split('\n').slice(-30).join('\n');
    throw new Error(`${tail}\nnode-rdkafka did not build. It needs a C++ compiler, make and Python 3.`);
  } finally {
    await log.close();
  }
}
