// `npm start`: serves the example workspace, sends its sample order through, and shows what to try next.
import { readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { silentLogger, type Logger } from '../../schemas/logger.js';
import { freePort } from '../local/free-port.js';
import { createLogger, describeError } from '../serve/logger.js';
import type { RunningNode } from '../serve/node.js';
import { runNode } from '../serve/run-node.js';
import { serveSettings, type ServeSettings } from '../serve/settings.js';
import { loadWorkspace } from '../workspace/load-workspace.js';
import { firstScreen } from './screen.js';

const workspaceDir = resolve('examples/starter');

/** A port that was asked for is kept, so that its being taken is an error. A default port gives way. */
async function demoSettings(): Promise<ServeSettings> {
  const { CREEL_DATA_DIR, CREEL_PORT, CREEL_ADMIN_PORT } = process.env;
  const settings = serveSettings(CREEL_DATA_DIR ? {} : { dataDir: resolve('.creel') }, workspaceDir);
  const orAny = async (port: number, other: number): Promise<number> =>
    port !== other && (await freePort(port, settings.host)) === port ? port : 0;
  return {
    ...settings,
    port: CREEL_PORT ? settings.port : await orAny(settings.port, settings.adminPort),
    adminPort: CREEL_ADMIN_PORT ? settings.adminPort : await orAny(settings.adminPort, settings.port),
  };
}

/** Routine lines would push the first screen away, so only trouble shows unless CREEL_DEBUG is set. */
async function demoLogger(): Promise<Logger> {
  const log = await createLogger();
  return process.env.CREEL_DEBUG ? log : { ...silentLogger, warn: log.warn.bind(log), error: log.error.bind(log) };
}

async function showTour({ url, adminUrl }: RunningNode): Promise<void> {
  if (url === undefined) {
    console.log(`These roles take no HTTP requests, so no sample is sent. See ${adminUrl}/readyz. Ctrl-C stops it.`);
    return;
  }
  const sampleFile = join(workspaceDir, 'samples', 'order.edi');
  const sample = await readFile(sampleFile);
  const ordersUrl = `${url}/dw/Request/orders`;
  const response = await fetch(ordersUrl, { method: 'POST', body: sample });
  const answer = await response.text();
  if (!response.ok) throw new Error(`The sample order got the answer ${response.status}:\n${answer}`);
  console.log(firstScreen({ workspaceDir, sampleFile, sample, ordersUrl, adminUrl, answer }));
}

try {
  if (process.argv.length > 2) {
    throw new Error('npm start takes its settings from the environment, as in CREEL_PORT=9000 npm start.');
  }
  const settings = await demoSettings();
  console.error('Starting Creel…');
  await runNode(await loadWorkspace(workspaceDir), settings, await demoLogger(), showTour);
  console.error('\nStopped.');
} catch (error) {
  console.error(describeError(error));
  process.exitCode = 2;
}
