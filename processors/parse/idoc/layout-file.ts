import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import type { z } from 'zod';
import { checkOptions } from '../../../schemas/check-options.js';
import { ConfigError, type ConfigIssue } from '../../../schemas/config-error.js';
import { FaultError } from '../../../schemas/fault.js';
import { decodeText } from '../text/decode.js';

/** Reads a YAML or JSON file. Its mistakes are reported at the `layout` option, each with its own line. */
export async function readLayoutFile<Value>(file: string, base: string, schema: z.ZodType<Value>): Promise<Value> {
  const issue = (line: number | undefined, message: string, hint?: string): ConfigIssue => ({
    path: ['layout'],
    message: `${file}${line === undefined ? '' : `:${line}`}: ${message}`,
    hint,
  });
  const bytes = await readFile(resolve(base, file)).catch((error: unknown) => {
    const { code } = error as NodeJS.ErrnoException;
    throw new ConfigError([issue(undefined, `cannot be read (${code})`, 'the path is relative to the profile')]);
  });

  let text: string;
  try {
    text = decodeText(bytes);
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    throw new ConfigError([issue(error.fault.place.line, error.message)]);
  }
  const lines = new LineCounter();
  const document = parseDocument(text, { lineCounter: lines, prettyErrors: false });
  if (document.errors.length > 0) {
    throw new ConfigError(document.errors.map(({ pos, message }) => issue(lines.linePos(pos[0]).line, message)));
  }

  const lineOf = (path: ConfigIssue['path']): number => {
    const node: unknown = document.getIn(path, true);
    if (isNode(node) && node.range) return lines.linePos(node.range[0]).line;
    return path.length > 0 ? lineOf(path.slice(0, -1)) : 1;
  };
  try {
    return checkOptions(schema, document.toJS());
  } catch (error) {
    if (error instanceof ReferenceError) throw new ConfigError([issue(undefined, error.message)]);
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.issues.map(({ path, message, hint }) => issue(lineOf(path), message, hint)));
  }
}
