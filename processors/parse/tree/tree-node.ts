import type { Place } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import type { Scalar, Tree } from '../../../schemas/tree.js';
import { writeJson } from '../json/write-json.js';
import { pathStep } from './path-step.js';

export type Members = Map<string, Tree>;

/** What sets XML's trees apart from JSON's. */
export interface TreeDialect {
  /** An object used as a value. */
  valueOf(members: Members): Scalar | undefined;
  /** The keys that `*` visits. A key that is listed once for each item of its array gives them one at a time. */
  keysOf(members: Members): readonly string[];
}

/** What a record that was cut from a document knows of it. */
export interface Surroundings {
  /** The line on which the record starts. */
  readonly line: number | undefined;
  /** The kept values, which are the parent of the record's top. */
  readonly kept: Tree | undefined;
}

/** A place in an XML or JSON record. A parsed and a decoded record both use it, over the same tree. */
export class TreeNode implements SourceNode {
  constructor(
    private readonly dialect: TreeDialect,
    private readonly tree: Tree,
    private readonly holder?: TreeNode,
    private readonly key?: string,
    /** From 1 for an item of an array, else 0. */
    private readonly position = 0,
    /** Set on the top node only. */
    private readonly surroundings?: Surroundings,
  ) {}

  static top(dialect: TreeDialect, tree: Tree, surroundings: Surroundings | undefined): TreeNode {
    return new TreeNode(dialect, tree, undefined, undefined, 0, surroundings);
  }

  child(name: string): TreeNode | undefined {
    if (name === '*' || !(this.tree instanceof Map)) return this.children(name)[0];
    const member = this.tree.get(name);
    const isArray = Array.isArray(member);
    const first = isArray ? member[0] : member;
    return first === undefined ? undefined : new TreeNode(this.dialect, first, this, name, isArray ? 1 : 0);
  }

  children(name: string): TreeNode[] {
    const { tree } = this;
    if (tree instanceof Map) return name === '*' ? this.everyMember(tree) : this.member(tree, name);
    if (!Array.isArray(tree)) return [];
    const items = this.items(tree);
    return name === '*' ? items : items.flatMap((item) => item.children(name));
  }

  at(position: number): TreeNode[] {
    const { tree } = this;
    if (Array.isArray(tree)) {
      const item = tree[position - 1];
      return item === undefined ? [] : [new TreeNode(this.dialect, item, this, undefined, position)];
    }
    if (this.value() !== undefined) return position === 1 ? [this] : [];
    // A key of digits, as in `totals.2024`, reads as a position.
    return tree instanceof Map ? this.member(tree, String(position)) : [];
  }

  valueAt(position: number, inner: number): Scalar | undefined {
    const matches = this.at(position);
    return (inner === 0 ? matches : matches.flatMap((match) => match.at(inner)))[0]?.value();
  }

  value(): Scalar | undefined {
    const { tree } = this;
    if (tree instanceof Map) return this.dialect.valueOf(tree);
    return tree === null || Array.isArray(tree) ? undefined : tree;
  }

  qualifier(): Scalar | undefined {
    return this.value() ?? this.child('*')?.qualifier();
  }

  json(): string {
    return writeJson(this.tree);
  }

  parent(): TreeNode | undefined {
    const kept = this.surroundings?.kept;
    return kept === undefined ? this.holder : new TreeNode(this.dialect, kept);
  }

  place(): Place {
    const path = this.path();
    const line = this.line();
    return { ...(line !== undefined && { line }), ...(path !== '' && { path }) };
  }

  private line(): number | undefined {
    return this.holder === undefined ? this.surroundings?.line : this.holder.line();
  }

  private path(): string {
    if (this.holder === undefined) return '';
    const above = this.holder.path();
    if (this.key === undefined) return `${above === '' ? '$root' : above}.${this.position}`;
    return (above === '' ? '' : `${above}.`) + pathStep(this.key) + (this.position === 0 ? '' : `[${this.position}]`);
  }

  private items(items: Tree[], key?: string): TreeNode[] {
    return items.map((item, index) => new TreeNode(this.dialect, item, this, key, index + 1));
  }

  private member(members: Members, key: string): TreeNode[] {
    const member = members.get(key);
    if (member === undefined) return [];
    return Array.isArray(member) ? this.items(member, key) : [new TreeNode(this.dialect, member, this, key)];
  }

  private everyMember(members: Members): TreeNode[] {
    const keys = this.dialect.keysOf(members);
    const distinct = new Set(keys);
    if (distinct.size === keys.length) return keys.flatMap((key) => this.member(members, key));
    const waiting = new Map([...distinct].map((key) => [key, this.member(members, key).reverse()]));
    return keys.flatMap((key) => waiting.get(key)?.pop() ?? []);
  }
}
