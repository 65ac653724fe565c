import { ExpressionError, type Span } from './ast.js';

export interface Token extends Span {
  /** A `word` may be a keyword or a function; a `name`, in backticks or after `@`, never is. */
  readonly kind: 'word' | 'name' | 'variable' | 'number' | 'text' | 'symbol' | 'end';
  readonly text: string;
}

const BLANKS = /\s*/y;
/** After a dot, `3.1` is two positions. */
const POSITION = /\d+/y;
const SYMBOL = /==|!=|<=|>=|\?\?|&(?!&)|[-+*/<>()[\].,]/y;
const QUOTED = /@?`(?:[^`]|``)*`|'(?:[^']|'')*'|"(?:[^"]|"")*"/y;

const HINTS: Readonly<Record<string, string>> = {
  '=': 'compare with ==',
  '&': 'write "and"; a single & joins text',
  $: 'the top of the record is $root, and the current node $this',
  '|': 'write "or"',
  '!': 'write "not"',
  '?': 'choose with if(test, a, b), or give a default with ??',
  ':': 'XML names are written without their prefix; other names go in backticks',
};

interface Alphabet {
  readonly wholeWord: RegExp;
  readonly hyphenated: RegExp;
  readonly tokens: readonly (readonly [Token['kind'], RegExp])[];
}

function alphabet(letter: string, digit: string, mark: string): Alphabet {
  const word = `[${letter}_][${letter}${mark}${digit}_]*`;
  return {
    wholeWord: new RegExp(`^${word}$`, 'u'),
    hyphenated: new RegExp(`@?${word}(?:-${word})+(?![${letter}${digit}_(])`, 'uy'),
    tokens: [
      ['word', new RegExp(word, 'uy')],
      ['name', new RegExp(`@${word}`, 'uy')],
      ['variable', new RegExp(`\\$${word}`, 'uy')],
      ['number', /\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y],
      ['symbol', SYMBOL],
    ],
  };
}

const ASCII = alphabet('A-Za-z', '0-9', '');
let unicode: Alphabet | undefined;

/** Patterns over all of Unicode take milliseconds to compile, which a short run would feel. */
function alphabetOf(text: string): Alphabet {
  return /^[\s -~]*$/.test(text) ? ASCII : (unicode ??= alphabet('\\p{L}', '\\p{N}', '\\p{M}'));
}

export function isWord(text: string): boolean {
  return alphabetOf(text).wholeWord.test(text);
}

/** The tokens of an expression, from after its `=` up to an `end` token. */
export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  const letters = alphabetOf(source);
  for (let offset = 1; ;) {
    const start = offset + (matchAt(BLANKS, source, offset)?.length ?? 0);
    if (start >= source.length) return [...tokens, { kind: 'end', text: '', start, end: start }];
    const previous = tokens.at(-1);
    const token = tokenAt(source, letters, start, previous?.kind === 'symbol' && previous.text === '.');
    tokens.push(token);
    offset = token.end;
  }
}

function tokenAt(source: string, letters: Alphabet, start: number, afterDot: boolean): Token {
  const spanOf = (text: string): Span => ({ start, end: start + text.length });

  const position = afterDot ? matchAt(POSITION, source, start) : undefined;
  if (position !== undefined) return { kind: 'number', text: position, ...spanOf(position) };

  // Read as a subtraction, `order-id` would quietly give nothing.
  const hyphenated = matchAt(letters.hyphenated, source, start);
  if (hyphenated !== undefined) {
    const hint = `write \`${hyphenated}\` in backticks for a name, or put spaces around the - to subtract`;
    throw new ExpressionError(`"${hyphenated}" could be a name or a subtraction`, spanOf(hyphenated), hint);
  }

  const quoted = matchAt(QUOTED, source, start);
  if (quoted !== undefined) {
    const mark = quoted.slice(-1);
    const opening = quoted.indexOf(mark);
    const text = quoted.slice(0, opening) + quoted.slice(opening + 1, -1).replaceAll(mark + mark, mark);
    return { kind: mark === '`' ? 'name' : 'text', text, ...spanOf(quoted) };
  }

  for (const [kind, pattern] of letters.tokens) {
    const text = matchAt(pattern, source, start);
    if (text !== undefined) return { kind, text, ...spanOf(text) };
  }

  const [character = ''] = source.slice(start);
  if ('\'"`'.includes(character)) {
    const hint = `close it with ${character}; to have one inside, write it twice`;
    throw new ExpressionError('this quote is never closed', { start, end: source.length }, hint);
  }
  const hint =
    start === 1 && character === '=' ? "write a fixed text that starts with = as ='=text'" : HINTS[character];
  throw new ExpressionError(`unexpected "${character}"`, spanOf(character), hint);
}

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}
