// The build's step after `tsc`: brings `dist/bundle/` up to date.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { FILES, isBundleCurrent, loadBundle } from './load-bundle.js';
import { replaceFile } from './replace-file.js';

if (!existsSync(FILES.inputs) || !isBundleCurrent()) {
  const { script, licences, inputs } = await (await import('./bundle.js')).bundleCommandLine();
  replaceFile(FILES.script, script);
  replaceFile(FILES.licences, licences);
  // Last, since this is what puts the script in charge.
  replaceFile(FILES.inputs, JSON.stringify(inputs));
}

if (!loadBundle().usesCodeCache) {
  const warmUp = fileURLToPath(new URL('warm-up.js', import.meta.url));
  const { status } = spawnSync(process.execPath, [warmUp], { stdio: ['ignore', 'ignore', 'inherit'], timeout: 60_000 });
  // The build goes on, so that the tests can say what is broken.
  if (status !== 0) console.error('The samples of examples/starter did not convert, so creel may start more slowly.');
}
