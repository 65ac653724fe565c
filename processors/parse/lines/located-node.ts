import type { Place } from '../../../schemas/fault.js';
import type { SourceNode } from '../../../schemas/record.js';
import type { Scalar } from '../../../schemas/tree.js';

/** A node of a tree that was made from lines. Its place also names the line. */
export class LocatedNode implements SourceNode {
  constructor(
    private readonly node: SourceNode,
    private readonly lineAt: (path: string) => number | undefined,
  ) {}

  child(name: string): SourceNode | undefined {
    return this.located(this.node.child(name));
  }

  children(name: string): SourceNode[] {
    return this.node.children(name).map((node) => new LocatedNode(node, this.lineAt));
  }

  at(position: number): SourceNode[] {
    return this.node.at(position).map((node) => new LocatedNode(node, this.lineAt));
  }

  valueAt(position: number, inner: number): Scalar | undefined {
    return this.node.valueAt(position, inner);
  }

  value(): Scalar | undefined {
    return this.node.value();
  }

  qualifier(): Scalar | undefined {
    return this.node.qualifier();
  }

  json(): string {
    return this.node.json();
  }

  parent(): SourceNode | undefined {
    return this.located(this.node.parent());
  }

  place(): Place {
    const place = this.node.place();
    const line = place.path === undefined ? undefined : this.lineAt(place.path);
    return line === undefined ? place : { line, ...place };
  }

  private located(node: SourceNode | undefined): SourceNode | undefined {
    return node && new LocatedNode(node, this.lineAt);
  }
}
