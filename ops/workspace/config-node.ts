import type { ConfigPath } from '../../schemas/config-error.js';
import { NumberText, type Tree } from '../../schemas/tree.js';

/** Offsets in a file's text, from 0. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface ScalarNode extends Span {
  readonly kind: 'scalar';
  readonly style: 'plain' | 'single' | 'double' | 'block';
  /** The value as YAML reads it. */
  readonly written: string;
  /** The value once `${…}` is replaced. */
  text: string;
  /** The environment variables that went into it, by name. No message may show them. */
  readonly variables: ReadonlyMap<string, string>;
  /** Whether it may be a number, a boolean or null. Quotes, `!!str` and variables make it text. */
  typed: boolean;
}

export interface ListNode extends Span {
  readonly kind: 'list';
  readonly items: readonly ConfigNode[];
}

export interface MapNode extends Span {
  readonly kind: 'map';
  readonly entries: ReadonlyMap<string, { readonly key: Span; readonly value: ConfigNode }>;
}

/** A value of a config file and where it stands, with aliases resolved. */
export type ConfigNode = ScalarNode | ListNode | MapNode;

const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

/** Only spellings that print back as written have a type, so `00123`, `0x1F`, `NO` and `TRUE` stay text. */
function typedValue(text: string): string | boolean | null | NumberText {
  if (text === '' || text === '~' || text === 'null') return null;
  if (text === 'true' || text === 'false') return text === 'true';
  return JSON_NUMBER.test(text) ? new NumberText(text) : text;
}

/** The node as a component's options. */
export function toPlain(node: ConfigNode): unknown {
  if (node.kind === 'list') return node.items.map(toPlain);
  if (node.kind === 'map')
    return Object.fromEntries([...node.entries].map(([key, { value }]) => [key, toPlain(value)]));
  const value = node.typed ? typedValue(node.text) : node.text;
  if (!(value instanceof NumberText)) return value;
  return String(Number(value.text)) === value.text ? Number(value.text) : value.text;
}

/** The node as a mapping's target tree. */
export function toTree(node: ConfigNode): Tree {
  if (node.kind === 'list') return node.items.map(toTree);
  if (node.kind === 'map') return new Map([...node.entries].map(([key, { value }]) => [key, toTree(value)]));
  if (looksLikeExpression(node)) return `='${node.text.replaceAll("'", "''")}'`;
  return node.typed ? typedValue(node.text) : node.text;
}

/** Whether only a variable makes the value start with `=`. */
export function looksLikeExpression(node: ScalarNode): boolean {
  return node.text.startsWith('=') && !node.written.startsWith('=');
}

export function scalarsOf(node: ConfigNode): ScalarNode[] {
  if (node.kind === 'scalar') return [node];
  return (node.kind === 'list' ? node.items : [...node.entries.values()].map(({ value }) => value)).flatMap(scalarsOf);
}

export interface Found {
  readonly node: ConfigNode;
  readonly key: Span | undefined;
  /** False if the path leads further than the file does. */
  readonly exact: boolean;
}

/** The node at a path, or else the last one on the way there. */
export function find(root: ConfigNode, path: ConfigPath): Found {
  let found: Found = { node: root, key: undefined, exact: true };
  for (const step of path) {
    const { node } = found;
    const entry = node.kind === 'map' ? node.entries.get(String(step)) : undefined;
    const next = node.kind === 'list' ? node.items[Number(step)] : entry?.value;
    if (next === undefined) return { ...found, exact: false };
    found = { node: next, key: entry?.key, exact: true };
  }
  return found;
}
