import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { DIST, type Inputs } from './load-bundle.js';

/** The packages that every call needs. The others stay in `node_modules`, and load when they are used. */
const BUNDLED = ['commander', 'fastest-levenshtein', 'yaml', 'zod'];

export interface Bundled {
  readonly script: string;
  readonly inputs: Inputs;
  readonly licences: string;
}

/** Joins the modules that `tsc` made of the command line into one script. What is imported lazily still runs lazily. */
export async function bundleCommandLine(): Promise<Bundled> {
  const inputs: Inputs = [];
  const noteInput = (path: string): void => void inputs.push([relative(DIST, path), statSync(path).mtimeMs]);
  const packages = BUNDLED.map((name) => resolve(DIST, '../node_modules', name));
  for (const dir of packages) noteInput(join(dir, 'package.json'));
  for (const file of ['bundle.js', 'load-bundle.js']) noteInput(join(DIST, 'ops/build', file));

  const plugin: Plugin = {
    name: 'creel',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^./]/ }, ({ path }) => (BUNDLED.includes(path) ? undefined : { external: true }));
      bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
        if (!path.startsWith(DIST)) return undefined;
        noteInput(path);
        return { contents: adapt(readFileSync(path, 'utf8'), relative(DIST, path)) };
      });
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(DIST, 'ops/commands/run.js')],
    absWorkingDir: resolve(DIST, '..'),
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20.19',
    format: 'cjs',
    plugins: [plugin],
    logOverride: { 'empty-import-meta': 'error' },
    banner: {
      js: `// Holds ${BUNDLED.join(', ')}: see LICENSES.txt.
(function (creelHost) { 'use strict'; const { require } = creelHost, module = {};`,
    },
    footer: { js: 'return module.exports; })' },
  });
  return {
    script: toAscii(outputFiles.map(({ text }) => text).join('')),
    inputs,
    licences: packages.map(licenceOf).join('\n'),
  };
}

/** Makes a module mean in the script what it means in its own place. See `Host`. */
function adapt(source: string, path: string): string {
  return (
    source
      .replaceAll('import.meta.url', `creelHost.urlOf(${JSON.stringify(path)})`)
      .replace(/(?<![.\w])import\((?!\s*['"`]\.)/g, 'creelHost.import(')
      // Only in this form does esbuild leave out what is not used of zod, such as its translations.
      .replace("import { z } from 'zod'", "import * as z from 'zod'")
  );
}

/** esbuild leaves regular expressions as they are, and one wide character doubles the memory of the whole script. */
function toAscii(script: string): string {
  return script.replace(/[\u0080-\uffff]/g, (wide) => `\\u${wide.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function licenceOf(dir: string): string {
  const { name, version } = JSON.parse(readFileSync(join(dir, 'package.json'), 'utf8')) as {
    name: string;
    version: string;
  };
  const file = readdirSync(dir).find((entry) => /^licen[cs]e/i.test(entry));
  if (file === undefined) throw new Error(`${dir} has no licence to pass on`);
  return `=== ${name} ${version} ===\n\n${readFileSync(join(dir, file), 'utf8')}`;
}
