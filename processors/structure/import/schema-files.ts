import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { FaultError, type Place, placed } from '../../../schemas/fault.js';
import { decodeText } from '../../parse/text/decode.js';
import type { ImportOptions } from './options.js';
import { schemaFault } from './model.js';

const MOST_MEGABYTES = 64;
const URL_START = /^(?:[a-z][a-z\d+.-]+:|[/\\]{2})/i;

/** A schema file's text, with every line ending in `\n`. */
export function readSchemaText(file: string): string {
  if (!isFile(file)) throw schemaFault('missing-schema', 'there is no such file', { file });
  if (statSync(file).size > MOST_MEGABYTES << 20) {
    throw schemaFault('too-large', `the schema is larger than ${MOST_MEGABYTES} MB`, { file });
  }
  try {
    return decodeSchema(readFileSync(file));
  } catch (error) {
    if (error instanceof FaultError) throw new FaultError(placed({ ...error.fault, hint: ENCODING_HINT }, { file }));
    throw schemaFault('missing-schema', `the file cannot be read: ${(error as Error).message}`, { file });
  }
}

const ENCODING_HINT = 'Save the file as UTF-8, or name its true encoding in its <?xml … ?> declaration.';

function decodeSchema(bytes: Buffer): string {
  const declared = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']/.exec(bytes.toString('latin1', 0, 256))?.[1];
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  return decodeText(bytes, /^utf-?(16|32)/i.test(declared ?? '') ? undefined : declared).replace(/\r\n?/g, '\n');
}

/** The local file for a location that the schema `from` names. Nothing is ever fetched. */
export function locate(location: string, from: string, map: ImportOptions['map'] = {}): string | undefined {
  const target = mapped(location, map);
  if (target !== undefined) return isFile(target) ? target : undefined;
  const folder = dirname(from);
  const path = pathOf(location);
  if (!isUrl(location)) {
    const written = [path, location].map((each) => (isAbsolute(each) ? each : join(folder, each))).find(isFile);
    if (written !== undefined) return written;
  }
  // Publishers keep versions in folders, and users copy those: …/1.2/a.dtd is looked for as 1.2/a.dtd and ../1.2/a.dtd.
  const [name = '', parent] = path.split('/').reverse();
  const versioned = isUrl(location) && parent ? [join(folder, parent, name), join(folder, '..', parent, name)] : [];
  return [...versioned, join(folder, name)].find((file) => isFile(file) && realpathSync(file) !== realpathSync(from));
}

export function notFound(location: string, place: Place & { file: string }, map: ImportOptions['map'] = {}): Error {
  const fault = (message: string, hint?: string): Error => schemaFault('missing-schema', message, place, hint);
  const target = mapped(location, map);
  if (target !== undefined) return fault(`${location} is mapped to ${target}, which is not a file`);
  const folder = dirname(place.file);
  const path = pathOf(location);
  const otherwise = `or name a copy with --map ${location}=PATH.`;
  return isUrl(location)
    ? fault(
        `the schema needs ${location}, and only local files are read`,
        `Download it to ${join(folder, path.split('/').at(-1) ?? '')}, ${otherwise}`,
      )
    : fault(
        `the schema needs ${location}, which is not there`,
        `Put it at ${isAbsolute(path) ? path : join(folder, path)}, ${otherwise}`,
      );
}

function mapped(location: string, map: Readonly<Record<string, string>>): string | undefined {
  const [start, target] =
    Object.entries(map)
      .filter(([key]) => key === location || (key.endsWith('/') && location.startsWith(key)))
      .sort(([a], [b]) => b.length - a.length)[0] ?? [];
  return start === undefined || target === undefined ? undefined : join(target, location.slice(start.length));
}

function isUrl(location: string): boolean {
  return URL_START.test(location) && !/^file:\/\/\/(?!\/)/i.test(location);
}

function pathOf(location: string): string {
  const path = location.replace(/^file:\/\/(?=\/)|[?#].*$/gi, '').replaceAll('\\', '/');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
