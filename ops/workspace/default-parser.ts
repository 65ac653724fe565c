import { compileMapping } from '../../processors/map/compile-mapping.js';
import { ConfigError } from '../../schemas/config-error.js';
import type { Source } from '../../schemas/connector.js';
import type { Parser } from '../../schemas/processor.js';
import type { ConfigFile } from './config-file.js';
import { toTree } from './config-node.js';
import type { Surroundings } from './surroundings.js';

/** The built-in inspectors that accept files in which no format is detected. A user's own may too. */
const FORMATLESS = ['all', 'empty', 'text', 'regex'];

/** The parser of a profile that names none. */
export async function defaultParser(
  file: ConfigFile,
  sources: readonly (Source | undefined)[],
  { partners, extensions: { inspectors, functions } }: Surroundings,
): Promise<Parser> {
  const { createDetectingParser } = await import('../../processors/parse/detecting-parser.js');
  const detecting = createDetectingParser(partners);
  const kinds = [...FORMATLESS, ...inspectors.map(({ kind }) => kind)];
  if (!sources.some((source) => source?.kind === 'inbox' && kinds.includes(source.inspectorKind))) return detecting;

  const { withTextFallback } = await import('../../processors/inspect/text-fallback.js');
  const map = file.node(['map']);
  // A mapping of rows would find none in the lines of a CSV file that was not detected, and deliver that as a success.
  return withTextFallback(detecting, ({ vocabulary }) => {
    try {
      if (map) compileMapping(toTree(map), { vocabulary, functions });
      return true;
    } catch (error) {
      if (error instanceof ConfigError) return false;
      throw error;
    }
  });
}
