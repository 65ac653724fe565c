import { type ConfigIssue, type ConfigPath, suggest } from '../../../schemas/config-error.js';
import { NumberText, type Scalar, type Tree } from '../../../schemas/tree.js';
import { type Expression, ExpressionError } from './ast.js';
import { isWord } from './lexer.js';
import { parseExpression } from './parser.js';

/** An expression or a fixed value, with its place in the config. */
export type Term = { readonly path: ConfigPath } & (
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'fixed'; readonly value: Scalar | null }
  | { readonly kind: 'terms'; readonly terms: readonly Term[] }
);

export type Content =
  | Exclude<Term, { kind: 'terms' }>
  | { readonly kind: 'list'; readonly items: readonly Target[] }
  | { readonly kind: 'object'; readonly members: readonly (readonly [key: string, target: Target])[] };

/** A node of the target tree: what it holds, and what its `$` keys say about it. */
export interface Target {
  readonly content: Content;
  readonly each?: Term | undefined;
  readonly variables?: readonly (readonly [name: string, term: Term])[];
  readonly test?: Term | undefined;
  readonly name?: Term | undefined;
  readonly unique?: boolean;
}

const DIRECTIVES = ['$each', '$if', '$let', '$name', '$unique'];
const RESERVED_VARIABLES = ['this', 'parent', 'root', 'index'];

export function issueOf(error: unknown, path: ConfigPath): ConfigIssue {
  if (!(error instanceof ExpressionError)) throw error;
  return { path, message: error.message, hint: error.hint, at: { start: error.span.start, end: error.span.end } };
}

/** Reads the YAML of a mapping. It notes each mistake and goes on, so that all are found at once. */
export class TargetReader {
  constructor(private readonly issues: ConfigIssue[]) {}

  target(tree: Tree, path: ConfigPath): Target {
    if (Array.isArray(tree)) {
      return { content: { kind: 'list', items: tree.map((item, index) => this.target(item, [...path, index])) } };
    }
    if (!(tree instanceof Map)) return { content: this.scalar(tree, path) };

    const directive = (key: string): Term | undefined => {
      const value = tree.get(key);
      return value === undefined ? undefined : this.directive(key, value, [...path, key]);
    };
    const [each, test, name] = [directive('$each'), directive('$if'), directive('$name')];
    const unique = tree.get('$unique');
    if (unique !== undefined && (typeof unique !== 'boolean' || !each || !name)) {
      this.issues.push({ path: [...path, '$unique'], message: '$unique is true or false, beside $each and $name' });
    }
    const variables = this.variables(tree.get('$let'), [...path, '$let']);
    return { each, test, name, unique: unique === true, variables, content: this.content(tree, path) };
  }

  scalar(value: Scalar | null, path: ConfigPath): Exclude<Term, { kind: 'terms' }> {
    if (typeof value !== 'string' || !value.startsWith('=')) return { kind: 'fixed', value, path };
    try {
      return { kind: 'expression', expression: parseExpression(value), path };
    } catch (error) {
      this.issues.push(issueOf(error, path));
      return { kind: 'fixed', value: null, path };
    }
  }

  private content(node: Map<string, Tree>, path: ConfigPath): Content {
    const entries = [...node].filter(([key]) => !DIRECTIVES.includes(key));
    if (entries.length === 0 && node.size > 0) {
      this.issues.push({ path, message: 'this node has nothing to write', hint: 'give it fields, or a $value' });
    }
    const members = entries.map(([key, value]) => [this.key(key, path), this.target(value, [...path, key])] as const);
    const [only] = members;
    if (only && entries.length === 1 && node.has('$value')) {
      const { content, ...directives } = only[1];
      if (!(directives.each ?? directives.test ?? directives.name) && !directives.variables?.length) return content;
      const hint = 'move them beside $value, or under a field';
      this.issues.push({ path: [...path, '$value'], message: '$value takes no $ keys of its own', hint, at: 'key' });
    }
    if (node.has('$value') && node.has('$$value')) {
      this.issues.push({ path: [...path, '$$value'], message: '$value is written twice', at: 'key' });
    }
    return { kind: 'object', members };
  }

  private key(key: string, path: ConfigPath): string {
    if (key.startsWith('$$')) return key.slice(1);
    if (key.startsWith('$') && key !== '$value') {
      const near = suggest(key, [...DIRECTIVES, '$value']) ?? '';
      const hint = near.startsWith('did') ? near : `${near}; for a field named ${key}, write $${key}`;
      this.issues.push({ path: [...path, key], message: `unknown key "${key}"`, hint, at: 'key' });
    }
    return key;
  }

  private directive(key: string, tree: Tree, path: ConfigPath): Term {
    const isExpression = typeof tree === 'string' && tree.startsWith('=');
    const mayBeFixed =
      (key === '$each' && (Array.isArray(tree) || tree instanceof NumberText)) ||
      (key === '$if' && typeof tree === 'boolean') ||
      (key === '$name' && (typeof tree === 'string' || tree instanceof NumberText));
    if (isExpression || mayBeFixed) return this.term(tree, path);
    const hint = typeof tree === 'string' ? `did you mean =${tree}?` : 'an expression starts with =';
    this.issues.push({ path, message: `${key} takes an expression`, hint });
    return { kind: 'fixed', value: null, path };
  }

  private variables(tree: Tree | undefined, path: ConfigPath): [string, Term][] {
    if (tree === undefined) return [];
    if (!(tree instanceof Map)) {
      this.issues.push({ path, message: '$let takes names and their values', hint: 'write $let: { name: =… }' });
      return [];
    }
    return [...tree].map(([name, value]) => {
      if (!isWord(name) || RESERVED_VARIABLES.includes(name)) {
        const hint = isWord(name) ? `$${name} is built in` : 'use letters, digits and _, with no $ in front';
        this.issues.push({ path: [...path, name], message: `a variable cannot be named "${name}"`, hint, at: 'key' });
      }
      return [name.replace(/^\$/, ''), this.term(value, [...path, name])];
    });
  }

  private term(tree: Tree, path: ConfigPath, isItem = false): Term {
    if (Array.isArray(tree) && !isItem) {
      return { kind: 'terms', terms: tree.map((item, index) => this.term(item, [...path, index], true)), path };
    }
    if (!(tree instanceof Map) && !Array.isArray(tree)) return this.scalar(tree, path);
    this.issues.push({ path, message: 'expected an expression, a fixed value or a list of those' });
    return { kind: 'fixed', value: null, path };
  }
}
