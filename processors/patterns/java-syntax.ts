import { quote } from '../../schemas/fault.js';

/** A pattern that cannot be used. Its message is for whoever wrote it. */
export class PatternError extends Error {}

/** What Java's classes hold, as it is written inside brackets. */
const CLASSES = new Map([
  ['h', ' \\t\\xA0\\x{1680}\\x{180E}\\x{2000}-\\x{200A}\\x{202F}\\x{205F}\\x{3000}'],
  ...'Alnum Alpha ASCII Blank Cntrl Digit Graph Lower Print Punct Space Upper XDigit'
    .split(' ')
    .map((name) => [`p{${name}}`, `[:${name.toLowerCase()}:]`] as const),
]);

const ESCAPES = new Map([
  ['e', '\\x1B'],
  ['R', '(?:\\r\\n|[\\n\\v\\f\\r\\x85\\x{2028}\\x{2029}])'],
  ['Z', '(?:\\r?\\n)?\\z'],
]);

/** Java's `$` also stands before a CR LF and before the last line break. Without lookahead, these are consumed. */
const LINE_END = '(?:\\r?$|\\r?\\n\\z)';

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\(?:u[\da-fA-F]{4}|[pPx]\{[^}]*\}|.)|\[:\^?[a-z]+:\]|\[\^?\]?|\(\?(?:<?[=!]|>|[a-zA-Z-]+[:)])|[*+?}]\+|&&|./gsu;

/** Rewrites what only Java spells that way into RE2's syntax, and refuses what needs backtracking. */
export function toRe2(source: string, endsBeforeBreak = false): string {
  let inClass = false;
  return source.replace(TOKEN, (token) => {
    if (token.startsWith('\\')) return escape(token, inClass);
    if (inClass) {
      // RE2 would read these as plain characters, and so match something else without a word.
      if (token === '&&' || /^\[(?!:)/.test(token)) {
        throw new PatternError('classes cannot be nested or intersected; for the character, write \\[ or \\&');
      }
      inClass = token !== ']';
    } else if (token.startsWith('[')) inClass = !token.startsWith('[:');
    else if (token === '$' && endsBeforeBreak) return LINE_END;
    else if (/^\(\?<?[=!]/.test(token)) throw needsBacktracking('lookaround', token);
    else if (token === '(?>') throw needsBacktracking('an atomic group', token);
    else if (/^[*+?}]\+/.test(token)) throw needsBacktracking('a possessive quantifier', token);
    // Java's flag u asks for Unicode case folding, which RE2 always does.
    else if (token.startsWith('(?')) return token.replace('u', '').replace('(?)', '');
    return token;
  });
}

function escape(token: string, inClass: boolean): string {
  const name = token.slice(1);
  if (/^[1-9k]$/.test(name)) throw needsBacktracking('a back-reference', token);
  const members = CLASSES.get(name);
  if (members !== undefined) return inClass ? members : `[${members}]`;
  if (/^u.{4}$/.test(name)) return `\\x{${name.slice(1)}}`;
  if (/^\P{ASCII}$/u.test(name)) return name;
  return ESCAPES.get(name) ?? token.replace(/^(\\[pP]\{)Is/, '$1');
}

function needsBacktracking(what: string, token: string): PatternError {
  return new PatternError(`${what} (${quote(token)}) is not supported, since patterns are matched in linear time`);
}
