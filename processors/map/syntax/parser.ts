import { Decimal } from '../decimal.js';
import { type Expression, ExpressionError, type Operator, type Path, type Span, type Step } from './ast.js';
import { type Token, tokenize } from './lexer.js';

const COMPARISONS: readonly Operator[] = ['==', '!=', '<', '<=', '>', '>='];
/** From the loosest to the tightest. `not` stands just before the comparisons. */
const LEVELS: readonly (readonly Operator[])[] = [['or'], ['and'], COMPARISONS, ['??'], ['&'], ['+', '-'], ['*', '/']];
const CONSTANTS = new Map([
  ['true', true],
  ['false', false],
  ['null', undefined],
]);
const KEYWORDS = ['and', 'or', 'not'];
const MOST_TOKENS = 2000;
const DEEPEST = 100;

/** Reads a string that starts with `=`. It throws an {@link ExpressionError}. */
export function parseExpression(source: string): Expression {
  const tokens = tokenize(source);
  if (tokens.length > MOST_TOKENS) {
    throw new ExpressionError('this expression is too long', { start: 0, end: source.length }, 'split it with $let');
  }
  return new Parser(tokens, source).whole();
}

class Parser {
  private offset = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly source: string,
  ) {}

  whole(): Expression {
    const expression = this.binary(0);
    if (this.next.kind === 'end') return expression;
    const isWordy = this.next.kind !== 'symbol';
    throw this.unexpected(
      'an operator',
      isWordy ? 'join text with &; a name with spaces goes in backticks' : undefined,
    );
  }

  private binary(level: number): Expression {
    const operators = LEVELS[level];
    if (operators === undefined) return this.unary();
    const { start } = this.next;
    if (operators === COMPARISONS && this.take('not')) {
      return { kind: 'not', operand: this.binary(level), ...this.since(start) };
    }
    let left = this.binary(level + 1);
    for (let count = 0; ; count++) {
      const token = this.next;
      const operator = operators.find((candidate) => this.take(candidate));
      if (operator === undefined) return left;
      if (operators === COMPARISONS && count > 0) {
        throw new ExpressionError('comparisons cannot be chained', token, 'write a < b and b < c');
      }
      left = { kind: 'binary', operator, left, right: this.binary(level + 1), ...this.since(start) };
    }
  }

  private unary(): Expression {
    const { start } = this.next;
    if (this.take('-')) return { kind: 'negate', operand: this.unary(), ...this.since(start) };
    if (++this.depth > DEEPEST) throw new ExpressionError('this is nested too deeply', this.next, 'split it with $let');
    const first = this.primary();
    const steps = first.kind === 'literal' ? [] : this.steps();
    this.depth--;
    if (steps.length === 0) return first;
    // Brackets make a list of their own, so that `(a.b)[1]` counts over all of it.
    const continues = first.kind === 'path' && first.start === start;
    return continues ? this.path(first.from, [...first.steps, ...steps], start) : this.path(first, steps, start);
  }

  private primary(): Expression {
    const token = this.next;
    const { kind, text, start, end } = token;
    if (this.take('(')) {
      const inner = this.binary(0);
      this.expect(')');
      return inner;
    }
    if (this.take('*')) return this.path('this', [{ kind: 'name', name: '*' }], start);
    if (kind === 'symbol' || kind === 'end' || (kind === 'word' && KEYWORDS.includes(text))) {
      throw this.unexpected('a value');
    }
    this.offset++;
    if (kind === 'text') return { kind: 'literal', value: text, start, end };
    if (kind === 'number') return { kind: 'literal', value: numberOf(token), start, end };
    if (kind === 'variable') return this.variable(token);
    if (kind === 'word' && this.take('(')) return { kind: 'call', name: text, args: this.args(), ...this.since(start) };
    if (kind === 'word' && CONSTANTS.has(text)) return { kind: 'literal', value: CONSTANTS.get(text), start, end };
    return this.path('this', [{ kind: 'name', name: text }], start);
  }

  private variable({ text, start, end }: Token): Expression {
    if (text === '$this') return this.path('this', [], start);
    if (text === '$root') return this.path('root', [], start);
    if (text === '$parent') return this.path('this', [{ kind: 'parent' }], start);
    return text === '$index' ? { kind: 'index', start, end } : { kind: 'variable', name: text.slice(1), start, end };
  }

  private args(): Expression[] {
    const args: Expression[] = [];
    if (this.take(')')) return args;
    do args.push(this.binary(0));
    while (this.take(','));
    this.expect(')');
    return args;
  }

  private steps(): Step[] {
    const steps: Step[] = [];
    for (;;) {
      if (this.take('.')) steps.push(this.step());
      else if (this.take('[')) {
        steps.push({ kind: 'filter', filter: this.binary(0) });
        this.expect(']');
      } else return steps;
    }
  }

  private step(): Step {
    const token = this.next;
    if (this.take('*')) return { kind: 'name', name: '*' };
    if (token.kind === 'variable' && token.text === '$parent') {
      this.offset++;
      return { kind: 'parent' };
    }
    if (token.kind !== 'word' && token.kind !== 'name' && token.kind !== 'number') {
      throw this.unexpected('a name or a position', token.kind === 'end' ? undefined : 'other names go in backticks');
    }
    this.offset++;
    if (token.kind !== 'number') return { kind: 'name', name: token.text };
    const position = Number(token.text);
    if (position < 1 || !Number.isSafeInteger(position)) throw new ExpressionError('positions count from 1', token);
    return { kind: 'position', position };
  }

  private path(from: Path['from'], steps: readonly Step[], start: number): Path {
    return { kind: 'path', from, steps, ...this.since(start) };
  }

  private get next(): Token {
    return this.tokens[this.offset] as Token;
  }

  private since(start: number): Span {
    return { start, end: this.tokens[this.offset - 1]?.end ?? start };
  }

  private take(text: string): boolean {
    const { kind, text: found } = this.next;
    if (found !== text || (kind !== 'symbol' && kind !== 'word')) return false;
    this.offset++;
    return true;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) throw this.unexpected(`"${symbol}"`);
  }

  private unexpected(wanted: string, hint?: string): ExpressionError {
    const { kind, start, end } = this.next;
    if (kind !== 'end') {
      return new ExpressionError(`expected ${wanted}, found "${this.source.slice(start, end)}"`, this.next, hint);
    }
    const last = this.tokens[this.offset - 1] ?? { start: 0, end: 1 };
    return new ExpressionError(`expected ${wanted}, but the expression ends`, last, hint);
  }
}

function numberOf(token: Token): Decimal {
  const number = Decimal.parse(token.text);
  if (number === undefined) throw new ExpressionError('this number is too large', token);
  return number;
}
