import type { ConfigPath } from '../../schemas/config-error.js';
import { compilePattern } from './pattern.js';

export type TextTest = (text: string) => boolean;

export const REGEX_PREFIX = 'regex:';

/** A value in which `*` stands for any text, or `regex:` and a pattern. Either must match all of the text. */
export function compileWildcard(value: string, path: ConfigPath): TextTest {
  if (value.startsWith(REGEX_PREFIX)) return prefixedPattern(value, path);
  if (!value.includes('*')) return (text) => text === value;
  const pieces = value.split('*');
  return (text) => fits(text, pieces);
}

/** A glob with `*`, `?`, `[0-9]` and `{a,b}`, whatever the case, or `regex:` and a pattern. */
export function compileGlob(glob: string, path: ConfigPath): TextTest {
  if (glob.startsWith(REGEX_PREFIX)) return prefixedPattern(glob, path);
  const fold = (text: string): string => text.normalize().toLowerCase();
  if (/[?[{]/.test(glob)) {
    const pattern = compilePattern(globToPattern(fold(glob)), { dotAll: true }, path);
    return (text) => pattern.matches(fold(text));
  }
  const pieces = fold(glob).split('*');
  return (text) => fits(fold(text), pieces);
}

function prefixedPattern(value: string, path: ConfigPath): TextTest {
  const pattern = compilePattern(value.slice(REGEX_PREFIX.length).trim(), {}, path);
  return (text) => pattern.matches(text);
}

function globToPattern(glob: string): string {
  return glob.replace(/\[[^[\]]+\]|\{[^{}]*\}|[\\^$.*+?()[\]{}|]/g, (token) => {
    if (token.length === 1) return token === '*' ? '.*' : token === '?' ? '.' : `\\${token}`;
    if (token.startsWith('[')) return token.replace(/^\[!/, '[^');
    return `(?:${token.slice(1, -1).split(',').map(globToPattern).join('|')})`;
  });
}

/** Whether the text is these pieces with anything between them. It never backtracks. */
function fits(text: string, pieces: readonly string[]): boolean {
  const [first = ''] = pieces;
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return text.slice(at).endsWith(pieces.at(-1) ?? '');
}
