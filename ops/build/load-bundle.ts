// Every call of `creel` starts here. An `import` of one of Node's modules would also load all that it keeps lazy.
import type * as CommandLine from '../commands/run.js';

const { existsSync, readFileSync, statSync } = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { fileURLToPath } = process.getBuiltinModule('node:url');
const { crc32 } = process.getBuiltinModule('node:zlib');
const { Script } = process.getBuiltinModule('node:vm');

const DIST_URL = new URL('../../', import.meta.url);
export const DIST = fileURLToPath(DIST_URL);

export const FILES = {
  script: `${DIST}bundle/creel.cjs`,
  codeCache: `${DIST}bundle/code-cache`,
  inputs: `${DIST}bundle/inputs.json`,
  licences: `${DIST}bundle/LICENSES.txt`,
} as const;

/** What the script was made from: each file's path from `dist/`, and when it had last been changed. */
export type Inputs = [path: string, changedMs: number][];

/** What a script cannot do by itself. The bundle is one function, which is handed this. */
export interface Host {
  readonly require: (specifier: string) => unknown;
  readonly import: (specifier: string) => Promise<unknown>;
  /** The `import.meta.url` of the module at this path from `dist/`. */
  readonly urlOf: (path: string) => string;
}

export interface Bundle {
  readonly commandLine: typeof CommandLine;
  readonly usesCodeCache: boolean;
  /** V8's code for every function that has run so far, as the content of {@link FILES.codeCache}. */
  createCodeCache(): Buffer;
}

const SEAL_BYTES = 4;
/** Modules that every call imports, and that few calls use. */
const SLOW_TO_LOAD = new Set(['node:child_process', 'node:crypto']);

const require = createRequire(FILES.script);

/** False if there is no bundle, or if `tsc` or npm has since rewritten something that it holds. */
export function isBundleCurrent(): boolean {
  // An installed package has no compiler to change it, and its files' dates are those of their unpacking.
  if (!existsSync(`${DIST}../tsconfig.json`)) return existsSync(FILES.script);
  try {
    const inputs = JSON.parse(readFileSync(FILES.inputs, 'utf8')) as Inputs;
    return existsSync(FILES.script) && inputs.every(([path, changedMs]) => statSync(DIST + path).mtimeMs <= changedMs);
  } catch {
    return false;
  }
}

export function loadBundle(): Bundle {
  const source = readFileSync(FILES.script);
  const cachedData = readCodeCache(source);
  const script = new Script(source.toString('latin1'), { filename: FILES.script, cachedData });
  const start = script.runInThisContext() as (host: Host) => typeof CommandLine;
  return {
    commandLine: start({
      require: (specifier) => (SLOW_TO_LOAD.has(specifier) ? onFirstUse(specifier) : require(specifier)) as unknown,
      import: (specifier) => import(specifier),
      urlOf: (path) => new URL(path, DIST_URL).href,
    }),
    usesCodeCache: script.cachedDataRejected === false,
    createCodeCache() {
      const code = script.createCachedData();
      return Buffer.concat([sealOf(source, code), code]);
    },
  };
}

function onFirstUse(specifier: string): object {
  let loaded: Record<PropertyKey, unknown> | undefined;
  return new Proxy({}, { get: (_, key) => (loaded ??= require(specifier) as Record<PropertyKey, unknown>)[key] });
}

function readCodeCache(source: Buffer): Buffer | undefined {
  try {
    const content = readFileSync(FILES.codeCache);
    const code = content.subarray(SEAL_BYTES);
    return sealOf(source, code).equals(content.subarray(0, SEAL_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

/** V8 itself would run damaged code, or that of any other script of the same length. */
function sealOf(source: Buffer, code: Buffer): Buffer {
  const seal = Buffer.alloc(SEAL_BYTES);
  seal.writeUInt32BE(crc32(code, crc32(source, crc32(`${process.version} ${process.platform} ${process.arch}`))));
  return seal;
}
