import { spawnSync } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { z } from 'zod';
import { INBOX_KEYS } from '../../../connectors/topic/inbox-source.js';
import { itemsOf } from '../../../processors/inspect/one-or-more.js';
import { inspectors } from '../../../processors/inspect/registry.js';
import { mappingFunctions } from '../../../processors/map/functions/registry.js';
import { preparsers } from '../../../processors/preparse/registry.js';
import { checkOptions, isMap } from '../../../schemas/check-options.js';
import { ConfigError, suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import type { ConfigFile } from '../config-file.js';
import type { Extensions } from '../surroundings.js';
import { toFunction, toInspector, toPreparser } from './adapters.js';
import { toolkit } from './toolkit.js';
import { atLine, messageOf, type UserCode, type UserFunction, withinDeadline } from './user-code.js';

const FAMILIES = ['inspectors', 'preparsers', 'functions'] as const;
type Family = (typeof FAMILIES)[number];

const BUILT_IN: Readonly<Record<Family, readonly string[]>> = {
  inspectors: [...inspectors.map(({ kind }) => kind), ...INBOX_KEYS],
  preparsers: preparsers.map(({ kind }) => kind),
  functions: [...mappingFunctions.map(({ name }) => name), 'and', 'or', 'not', 'true', 'false', 'null'],
};

const LOAD_MS = 30_000;
const SHAPE_HINT = 'write export default { functions: { name: (text) => … } }, with inspectors and preparsers alike';

const modulesConfig = z.union([z.string().min(1), z.array(z.string().min(1))]);

/** Runs the files that `modules` names in `creel.yaml`. What is wrong is reported to the file. */
export async function loadModules(file: ConfigFile, workspaceDir: string): Promise<Extensions> {
  const written = await file.build(['modules'], (value) => checkOptions(modulesConfig, value ?? []));
  const found: Record<Family, UserCode[]> = { inspectors: [], preparsers: [], functions: [] };
  for (const [module, path] of itemsOf(written, 'modules')) {
    const loaded = await file.build(path, () => importModule(resolve(workspaceDir, module)));
    if (loaded === undefined) continue;
    for (const family of FAMILIES) {
      for (const [name, run] of Object.entries(loaded.exported[family] ?? {})) {
        const label = `the ${family.slice(0, -1)} ${name} of ${module}`;
        const objection = objectionTo(name, run, BUILT_IN[family], found[family]);
        if (objection) file.report({ path, message: `${label} ${objection}` });
        else found[family].push({ name, label, url: loaded.url, run: run as UserFunction });
      }
    }
  }
  return {
    inspectors: found.inspectors.map(toInspector),
    preparsers: found.preparsers.map(toPreparser),
    functions: found.functions.map(toFunction),
  };
}

function objectionTo(
  name: string,
  run: unknown,
  builtIn: readonly string[],
  earlier: readonly UserCode[],
): string | undefined {
  if (typeof run !== 'function') return 'is not a JavaScript function';
  if (!/^[A-Za-z]\w*$/.test(name)) return 'needs a name of letters, digits and "_"';
  if (builtIn.includes(name)) return 'has a name that is built in';
  const other = earlier.find((code) => code.name === name);
  return other && `has the same name as ${other.label}`;
}

async function importModule(path: string): Promise<{ url: string; exported: Partial<Record<Family, object>> }> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw mistake('there is no such file', 'a module is named by its path from the workspace’s folder');
  }
  const real = realpathSync(path);
  const url = pathToFileURL(real).href;
  const load = async (): Promise<unknown> => {
    const namespace = (await import(url)) as Record<string, unknown>;
    const main = namespace.default;
    if (typeof main === 'function') return (main as UserFunction)(toolkit);
    const named = Object.fromEntries(FAMILIES.flatMap((key) => (key in namespace ? [[key, namespace[key]]] : [])));
    return isMap(main) ? { ...named, ...main } : (main ?? named);
  };
  let exported: unknown;
  try {
    exported = await withinDeadline(load(), LOAD_MS);
  } catch (error) {
    throw notLoaded(error, real, url);
  }
  if (!isMap(exported) || Object.keys(exported).length === 0) throw mistake('this module adds nothing', SHAPE_HINT);
  for (const [key, value] of Object.entries(exported)) {
    if (!FAMILIES.some((family) => family === key)) {
      throw mistake(`this module exports the unknown key ${quote(key)}`, suggest(key, FAMILIES));
    }
    if (!isMap(value)) throw mistake(`this module’s ${key} must be an object of functions by name`, SHAPE_HINT);
  }
  return { url, exported };
}

function notLoaded(error: unknown, path: string, url: string): ConfigError {
  const reason = messageOf(error).split('\n', 1)[0] ?? '';
  let line = error instanceof Error ? atLine(error.stack, url) || atLine(error.stack, path) : '';
  // Node gives the line of a module's syntax error only when it prints it.
  if (error instanceof SyntaxError && line === '') {
    line = atLine(spawnSync(process.execPath, ['--check', path], { encoding: 'utf8', timeout: LOAD_MS }).stderr, path);
  }
  const hint = reason.includes("'creel-edi'")
    ? 'install creel-edi in the workspace, or import nothing: export default ({ reject }) => ({ … })'
    : /\.[cm]?ts$/.test(path)
      ? 'compile TypeScript first, and name the JavaScript file'
      : undefined;
  return mistake(`this module does not load${line}: ${reason}`, hint);
}

function mistake(message: string, hint: string | undefined): ConfigError {
  return new ConfigError([{ path: [], message, hint }]);
}
