import { distance } from 'fastest-levenshtein';

export type ConfigPath = readonly (string | number)[];

/** A mistake in a config file. The loader turns the path into a line and a column. */
export interface ConfigIssue {
  /** From the value that the reporter was given to the one that is wrong. */
  readonly path: ConfigPath;
  readonly message: string;
  readonly hint?: string | undefined;
  /** What to underline: the path's last key, or a span of its string value (from 0). By default, the value. */
  readonly at?: 'key' | { readonly start: number; readonly end: number };
}

export class ConfigError extends Error {
  constructor(readonly issues: readonly ConfigIssue[]) {
    super(issues.map(({ path, message }) => (path.length ? `${path.join('.')}: ${message}` : message)).join('\n'));
  }

  /** The same issues, as seen from further up. */
  under(...path: ConfigPath): ConfigError {
    return new ConfigError(this.issues.map((issue) => ({ ...issue, path: [...path, ...issue.path] })));
  }
}

const MOST_LISTED = 16;

/** A hint for a word that is not among the known ones: the nearest, or else all of them. */
export function suggest(word: string, known: readonly string[]): string | undefined {
  let nearest: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(word.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < candidate.length) [nearest, least] = [candidate, edits];
  }
  if (nearest !== undefined) return `did you mean ${nearest}?`;
  return known.length > 0 && known.length <= MOST_LISTED ? `choose from ${known.join(', ')}` : undefined;
}
