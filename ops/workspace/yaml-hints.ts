import { type Document, type Scalar, visit, type YAMLError } from 'yaml';
import type { ScalarNode, Span } from './config-node.js';

export interface Mistake {
  readonly span: Span;
  readonly message: string;
  readonly hint?: string | undefined;
}

const QUOTE_EXPRESSION = 'put the whole expression in double quotes, "=" included';
const HARD_SPACE = { message: 'this is a no-break space, which YAML takes for text', hint: 'type a plain space' };

/** Finds a no-break space that turns indentation or `key: value` into text, and still leaves valid YAML. */
export function findHardSpace(source: string, { type, range: [start, end] }: Scalar.Parsed): Mistake | undefined {
  if (type !== 'PLAIN') return undefined;
  const before = /^(?:[\w$@.-]+:|-)?(?=\u00a0)/.exec(source.slice(start, end))?.[0];
  // After a key on the same line, it is a value such as `Note: urgent`, and only a leading one is a slip.
  if (before === undefined || (before !== '' && /: +$/.test(source.slice(Math.max(0, start - 80), start)))) {
    return undefined;
  }
  return { span: { start: start + before.length, end: start + before.length + 1 }, ...HARD_SPACE };
}

/** YAML notices an open quote only lines later, so this goes back to where it stands. */
export function findOpenQuote(document: Document, { message, pos: [position] }: YAMLError): Mistake | undefined {
  if (!/^Missing closing .quote/.test(message)) return undefined;
  let mistake: Mistake | undefined;
  visit(document, {
    Scalar(_, { type, range }) {
      if (!type?.startsWith('QUOTE') || range?.[1] !== position) return;
      mistake = { span: { start: range[0], end: range[0] + 1 }, message: 'this quote is never closed' };
    },
  });
  return mistake;
}

/** Words a syntax error by its likely cause, since YAML's own account seldom helps with an expression. */
export function explainSyntax(source: string, { code, pos: [start, end], message }: YAMLError): Mistake {
  const lineStart = source.slice(0, start).lastIndexOf('\n') + 1;
  const line = /.*/.exec(source.slice(lineStart))?.[0] ?? '';
  const matching = (pattern: RegExp): Span | undefined => {
    const match = pattern.exec(line);
    return match ? { start: lineStart + match.index, end: lineStart + match.index + match[0].length } : undefined;
  };
  const here = { start, end };
  const as = (span: Span, cause: string, hint: string): Mistake => ({ span, message: cause, hint });

  if (code === 'MULTIPLE_DOCS') return as(here, 'a file holds one YAML document', 'give each profile its own file');
  const tab = matching(/(?<=^ *)\t+/);
  if (tab) return as(tab, 'YAML does not allow a tab as indentation', 'indent with spaces');
  const fence = matching(/^```.*/);
  if (fence) return as(fence, 'this is a Markdown fence, not YAML', 'remove it, and the one that closes it');
  const hardSpace = matching(/(?<=^[ -]*|:)\u00a0+/);
  if (hardSpace) return { span: hardSpace, ...HARD_SPACE };
  const attribute = matching(/(?<=^[\s-]*|[{,]\s*)@[\w.:-]*\w/);
  if (attribute) {
    const name = source.slice(attribute.start, attribute.end);
    return as(attribute, 'a name that starts with @ needs quotes', `write "${name}"`);
  }
  if (code === 'BAD_DQ_ESCAPE') {
    return as(here, 'in double quotes, a backslash starts an escape', 'double it, or use single quotes');
  }
  const variable = matching(/(?<=[{[].*[\s[,][^\s"']*)\$\{[^}]*\}/);
  if (variable) return as(variable, 'inside { } or [ ], a value with ${…} needs quotes', 'put it in double quotes');
  const bracket = matching(/(?<=(?:\{.*:\s+|:\s+\[\s*|-\s+\[\s*)=[^"[\]{}]*)[[{]/);
  if (bracket) return as(bracket, 'inside { } or [ ], YAML ends an expression at a bracket', QUOTE_EXPRESSION);
  const colon = matching(/(?<=[:-]\s+=.*):(?=\s|$)/);
  if (colon && !/\{.*:\s+=/.test(line)) {
    const choice = /\s\?\s.*\s:\s/.test(line);
    const hint = choice ? 'a choice is written if(test, a, b)' : QUOTE_EXPRESSION;
    return as(colon, 'YAML takes ": " in an expression for the start of a value', hint);
  }
  return {
    span: here,
    message: `this is not valid YAML: ${message.replace(/^./, (first) => first.toLowerCase())}`,
    hint: GENERAL_HINTS[code],
  };
}

const ALIGN = 'keys of one level start in the same column, and each is followed by ": "';

const GENERAL_HINTS: Partial<Record<YAMLError['code'], string>> = {
  BAD_INDENT: 'check the indentation, and that every { and [ is closed',
  BAD_ALIAS: 'if this is text, put it in quotes',
  BAD_SCALAR_START: 'put the value in quotes',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation of the next line; a value that holds ": " needs quotes',
  MULTILINE_IMPLICIT_KEY: ALIGN,
  TAG_RESOLVE_FAILED: 'if this is text, put it in quotes',
  UNEXPECTED_TOKEN: 'check the indentation; quotes go around a whole value',
};

/** Finds a value that is valid YAML, but that YAML ends earlier than its writer meant. */
export function findCut(source: string, scalar: ScalarNode): Mistake | undefined {
  if (scalar.style !== 'plain' || scalar.written === '') return undefined;
  const [following = '', mark] = /^[ \t]*([#,])\d?/.exec(source.slice(scalar.end, scalar.end + 200)) ?? [];
  if (mark === undefined) return undefined;
  const start = scalar.end + following.indexOf(mark);
  const span = { start, end: start + 1 };
  const comment = 'YAML takes " #" for the start of a comment, which cuts this';

  if (!scalar.written.startsWith('=')) {
    const hint = 'put the text in quotes, or a space after the # of a comment';
    return /^ #\d/.test(following) ? { span, message: `${comment} text short`, hint } : undefined;
  }
  const code = scalar.written.replace(/'[^']*'|"[^"]*"|`[^`]*`/g, '');
  const inText = /['"`]/.test(code);
  if (mark === '#')
    return inText ? { span, message: `${comment} expression short`, hint: QUOTE_EXPRESSION } : undefined;
  if (!inText && code.split('(').length <= code.split(')').length) return undefined;
  return { span, message: 'inside { } or [ ], YAML ends an expression at a comma', hint: QUOTE_EXPRESSION };
}
