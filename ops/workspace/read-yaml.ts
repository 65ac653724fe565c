import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  type ParsedNode,
  parseDocument,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { quote } from '../../schemas/fault.js';
import type { ConfigNode, MapNode, ScalarNode, Span } from './config-node.js';
import { type Environment, substitute } from './environment.js';
import { spanInFile } from './scalar-span.js';
import { explainSyntax, findCut, findHardSpace, findOpenQuote, type Mistake } from './yaml-hints.js';

const MOST_VALUES = 200_000;
const MOST_DEPTH = 200;

export interface YamlReading {
  /** Undefined if the text cannot be read as its writer meant it. */
  readonly root: ConfigNode | undefined;
  readonly mistakes: readonly Mistake[];
  /** Values whose variables could not be replaced. Any further complaint about them would mislead. */
  readonly unresolved: ReadonlySet<ConfigNode>;
}

/** Reads YAML with every scalar as its text, and with the place of every key and value. */
export function readYaml(source: string, environment: Environment): YamlReading {
  const document = parseDocument(source, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  // Later errors mostly follow from the first.
  const [error] = [...document.errors, ...document.warnings].sort((a, b) => a.pos[0] - b.pos[0]);
  if (error !== undefined) {
    const mistake = findOpenQuote(document, error) ?? explainSyntax(source, error);
    return { root: undefined, mistakes: [mistake], unresolved: new Set() };
  }

  const reader = new NodeReader(source, document, environment);
  const root = reader.read(document.contents, { start: 0, end: 0 }, 0);
  return { root: reader.broken ? undefined : root, mistakes: reader.mistakes, unresolved: reader.unresolved };
}

const STYLES = {
  PLAIN: 'plain',
  QUOTE_SINGLE: 'single',
  QUOTE_DOUBLE: 'double',
  BLOCK_FOLDED: 'block',
  BLOCK_LITERAL: 'block',
} as const;

class NodeReader {
  readonly mistakes: Mistake[] = [];
  readonly unresolved = new Set<ConfigNode>();
  broken = false;
  private values = 0;
  private readonly aliased = new Map<Alias, ParsedNode | undefined>();

  constructor(
    private readonly source: string,
    private readonly document: Document,
    private readonly environment: Environment,
  ) {}

  read(node: ParsedNode | null, near: Span, depth: number): ConfigNode {
    if (node === null || this.values > MOST_VALUES) return nothing(near);
    const span = spanOf(node);
    if (++this.values > MOST_VALUES || depth > MOST_DEPTH) {
      this.values = Infinity;
      const message = `this file holds more than ${MOST_VALUES} values or ${MOST_DEPTH} levels`;
      return this.refuse(span, message, 'look for an alias that is used inside its own anchor, or repeats others');
    }
    if (isAlias(node)) return this.alias(node, span, depth);
    if (isScalar(node)) return this.scalar(node, span);
    if (isMap(node)) return this.map(node, span, depth);
    const items = (node.items as (ParsedNode | null)[]).map((item) => this.read(item, span, depth + 1));
    return { kind: 'list', ...span, items };
  }

  private alias(node: Alias, span: Span, depth: number): ConfigNode {
    if (!this.aliased.has(node)) this.aliased.set(node, node.resolve(this.document) as ParsedNode | undefined);
    const target = this.aliased.get(node);
    if (target !== undefined) return this.read(target, span, depth + 1);
    return this.refuse(
      span,
      `there is no anchor &${node.source} above this alias`,
      'if this is text, put it in quotes',
    );
  }

  private scalar(node: Scalar.Parsed, span: Span): ScalarNode {
    const style = STYLES[node.type ?? 'PLAIN'];
    const written = node.source;
    const { text, variables, mistakes } = substitute(written, this.environment);
    const typed = style === 'plain' && node.tag === undefined && text === written;
    const scalar: ScalarNode = { kind: 'scalar', ...span, style, written, text, variables, typed };
    for (const { at, message, hint } of mistakes) {
      this.mistakes.push({ span: spanInFile(this.source, scalar, at), message, hint });
      this.unresolved.add(scalar);
    }
    const cut = findHardSpace(this.source, node) ?? findCut(this.source, scalar);
    if (cut !== undefined) this.refuse(cut.span, cut.message, cut.hint);
    return scalar;
  }

  private map(node: YAMLMap.Parsed, span: Span, depth: number): MapNode {
    const entries = new Map<string, { key: Span; value: ConfigNode }>();
    const own = new Set<string>();
    for (const pair of node.items) {
      const key = spanOf(pair.key);
      if (!isScalar(pair.key)) {
        this.refuse(key, 'a key must be text', 'put it in quotes');
        continue;
      }
      const slip = findHardSpace(this.source, pair.key);
      if (slip !== undefined) this.refuse(slip.span, slip.message, slip.hint);
      const name = pair.key.source;
      const value = this.read(pair.value, key, depth + 1);
      if (name === '<<' && pair.key.type === 'PLAIN') {
        for (const merged of value.kind === 'list' ? value.items : [value]) {
          if (merged.kind !== 'map') this.refuse(key, 'only maps can be merged with <<', 'write <<: *anchor');
          else for (const [other, entry] of merged.entries) if (!entries.has(other)) entries.set(other, entry);
        }
      } else if (own.has(name)) {
        this.mistakes.push({ span: key, message: `the key ${quote(name)} is given twice`, hint: 'keep one of them' });
      } else {
        own.add(name);
        entries.set(name, { key, value });
      }
    }
    return { kind: 'map', ...span, entries };
  }

  private refuse(span: Span, message: string, hint: string | undefined): ConfigNode {
    this.broken = true;
    this.mistakes.push({ span, message, hint });
    return nothing(span);
  }
}

function spanOf({ range: [start, end] }: ParsedNode): Span {
  return { start, end };
}

function nothing({ end }: Span): ScalarNode {
  return { kind: 'scalar', start: end, end, style: 'plain', written: '', text: '', variables: new Map(), typed: true };
}
