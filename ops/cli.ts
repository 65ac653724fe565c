#!/usr/bin/env node
import { isBundleCurrent, loadBundle } from './build/load-bundle.js';

// The bundle starts several times faster. The modules that it was made from give better stack traces.
const { run } =
  !process.env.CREEL_DEBUG && isBundleCurrent() ? loadBundle().commandLine : await import('./commands/run.js');

await run(process.argv.slice(2));
