import { ConfigError } from '../../../schemas/config-error.js';
import type { RecordOptions } from './record-options.js';
import { type KeepNode, parseKeep, parseRecordPath, type RecordPath } from './record-path.js';

/** Where a document is cut into records, and what they keep of the rest. */
export interface Cutting {
  readonly path: RecordPath;
  readonly keep: KeepNode | undefined;
}

/** Undefined for a document that is read whole. It throws a {@link ConfigError}. */
export function cuttingOf({ records, keep = [] }: RecordOptions, format: 'xml' | 'json'): Cutting | undefined {
  if (records !== undefined) {
    const path = parseRecordPath(records, format);
    return { path, keep: parseKeep(keep, path, format) };
  }
  if (keep.length === 0) return undefined;
  const hint = 'without it, a mapping sees the whole document';
  throw new ConfigError([{ path: ['keep'], message: '`keep` needs `records`', hint }]);
}
