import type { Fault } from '../../../schemas/fault.js';
import type { Format } from '../../../schemas/record.js';
import type { Tree } from '../../../schemas/tree.js';
import { readJson } from '../json/read-json.js';
import { writeJson } from '../json/write-json.js';

export interface DataRecord {
  readonly warnings: readonly Fault[];
  readonly data: Tree;
  readonly kept?: Tree | undefined;
}

/** The line of a record that holds its tree under `data`. Keys of `extras` that are undefined are left out. */
export function writeDataRecord(
  format: Format,
  warnings: readonly Fault[],
  data: string,
  extras?: object,
  kept?: string,
): string {
  const head = JSON.stringify({ format, warnings, ...extras }).slice(0, -1);
  return `${head}${kept === undefined ? '' : `,"kept":${kept}`},"data":${data}}`;
}

/** The reverse of {@link writeDataRecord}, with the extras as plain values. */
export function readDataRecord(format: Format, json: string): DataRecord {
  const record = readJson(json);
  const data = record instanceof Map ? record.get('data') : undefined;
  if (!(record instanceof Map) || record.get('format') !== format || data === undefined) {
    throw new Error(`this is not a record of the format ${format}`);
  }
  const kept = record.get('kept');
  record.delete('data');
  record.delete('kept');
  return { warnings: [], ...(JSON.parse(writeJson(record)) as object), data, kept };
}
