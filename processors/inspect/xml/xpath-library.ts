import { createRequire } from 'node:module';

/** The syntax tree of the xpath package, which its own typings leave out. Each class has some of these keys. */
export interface Expression {
  readonly lhs?: Expression;
  readonly rhs?: Expression;
  readonly filter?: Expression;
  readonly filterPredicates?: readonly Expression[];
  readonly locationPath?: { readonly absolute: boolean; readonly steps: readonly Step[] };
  readonly functionName?: string;
  readonly arguments?: readonly Expression[];
  readonly variable?: string;
  readonly str?: string;
}

export interface Step {
  readonly axis: number;
  readonly nodeTest: {
    readonly type: number;
    readonly prefix?: string | null;
    readonly localName?: string;
    matches(node: { nodeType: number; localName: string | undefined }): boolean;
  };
  readonly predicates: readonly Expression[];
}

export interface ParsedXPath {
  readonly expression: { readonly expression: Expression };
  evaluateBoolean(options: { node: object; namespaces: Readonly<Record<string, string>> }): boolean;
}

interface NodeSet {
  tree: unknown;
  nodes: object[];
  size: number;
  members?: Set<object>;
}

interface Library {
  parse(source: string): ParsedXPath;
  readonly Step: Record<'ATTRIBUTE' | 'CHILD' | 'DESCENDANTORSELF' | 'NAMESPACE' | 'SELF', number>;
  readonly NodeTest: Record<'NAMETESTANY' | 'NAMETESTQNAME' | 'COMMENT' | 'PI' | 'TEXT' | 'NODE', number>;
  readonly AndOperation: new () => unknown;
  readonly EqualsOperation: new () => unknown;
  readonly XNodeSet: { prototype: { add(this: NodeSet, node: object): void } };
}

export const xpath = createRequire(import.meta.url)('xpath') as Library;

// The package's own method searches the list for each node, which makes a set of 100,000 take seconds.
xpath.XNodeSet.prototype.add = function add(node) {
  if (this.members?.size !== this.nodes.length) this.members = new Set(this.nodes);
  if (this.members.has(node)) return;
  this.members.add(node);
  this.size = this.nodes.push(node);
  this.tree = null;
};
