import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { FAILSAFE_SCHEMA, load, YAMLException } from 'js-yaml';
import { z } from 'zod';
import { decodeText } from '../../processors/parse/text/decode.js';
import { checkStructure } from '../../processors/structure/structure-schema.js';
import { checkOptions, isMap } from '../../schemas/check-options.js';
import { ConfigError, type ConfigPath } from '../../schemas/config-error.js';
import { describeFault, FaultError } from '../../schemas/fault.js';
import type { Structure } from '../../schemas/structure.js';
import { ConfigFile } from './config-file.js';
import { reasonOf } from './file-errors.js';

const SCHEMA_FILE = /\.(?:xsd|dtd)$/i;
const MOST_SHOWN = 10;
const fileName = z.string().min(1).describe('A structure in YAML or JSON, an XSD or a DTD, relative to the profile.');

/** Reads the structure that a profile names, as `FILE` or `{ file, …options }`. It throws a {@link ConfigError}. */
export async function readStructure(value: unknown, profilePath: string): Promise<Structure> {
  const { file, ...options } = isMap(value)
    ? checkOptions(z.looseObject({ file: fileName }), value)
    : { file: checkOptions(fileName, value) };
  const path = isAbsolute(file) ? file : join(dirname(profilePath), file);
  const at = isMap(value) ? ['file'] : [];
  let bytes;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const hint = 'its path is relative to the profile';
    throw new ConfigError([{ path: at, message: `${path} cannot be read: ${reasonOf(error)}`, hint }]);
  }
  try {
    if (SCHEMA_FILE.test(file)) return await imported(path, options);
    const [option] = Object.keys(options);
    if (option === undefined) return written(path, bytes, at);
    throw new ConfigError([{ path: [option], at: 'key', message: 'only an .xsd or .dtd file takes options' }]);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    const { hint, ...fault } = error.fault;
    throw new ConfigError([
      { path: at, message: describeFault({ ...fault, place: { file: path, ...fault.place } }), hint },
    ]);
  }
}

async function imported(path: string, options: object): Promise<Structure> {
  const [{ importSchema }, { importOptions }] = await Promise.all([
    import('../../processors/structure/import/import-schema.js'),
    import('../../processors/structure/import/options.js'),
  ]);
  // Nobody reads this structure, and its groups are what lets choices and order be checked.
  const defaults = { createGroupNode: true };
  return importSchema(path, checkOptions(z.strictObject(importOptions), { ...defaults, ...options }));
}

/** js-yaml reads megabytes quickly. The reader that knows each value's line is asked only about mistakes. */
function written(path: string, bytes: Buffer, at: ConfigPath): Structure {
  const text = decodeText(bytes, undefined, () => undefined);
  try {
    return checkStructure(load(text, { schema: FAILSAFE_SCHEMA }));
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof YAMLException || error instanceof RangeError)) throw error;
    const file = new ConfigFile(path, bytes);
    if (error instanceof ConfigError) for (const issue of error.issues.slice(0, MOST_SHOWN)) file.report(issue);
    const issues = file.problems.slice(0, MOST_SHOWN).map(({ line = 1, column = 1, message, suggestion }) => ({
      path: at,
      message: `${path}:${line}:${column}: ${message}`,
      hint: suggestion,
    }));
    throw new ConfigError(issues.length > 0 ? issues : [{ path: at, message: `${path}: ${error.message}` }]);
  }
}
