import { type Holder, KeptValues } from '../tree/kept-values.js';
import { Outline } from '../tree/outline.js';
import { type KeepNode, keptUnder } from '../tree/record-path.js';
import type { Members } from '../tree/tree-node.js';
import { attributesOf, isBlank, TreeBuilder } from './tree-builder.js';
import type { Attributes } from './xml-scanner.js';

interface Frame {
  readonly above: Frame | undefined;
  readonly outline: Outline | undefined;
  readonly keep: KeepNode | undefined;
  /** The nearest element that is kept, or is on the way to a kept value. */
  readonly holder: Holder;
  hasChildren: boolean;
}

/** What the first pass learns from the elements outside the records. */
export class XmlSurvey {
  readonly outline = new Outline();
  readonly kept = new KeptValues();
  private readonly builder = new TreeBuilder();
  private current: Frame;

  constructor(private readonly keep: KeepNode | undefined) {
    const holder = { tree: this.builder.data, key: '', above: undefined };
    this.current = { above: undefined, outline: this.outline, keep, holder, hasChildren: false };
  }

  open(name: string, attributes: Attributes, line: number): void {
    const above = this.current;
    const keep = keptUnder(above.keep, name);
    let { holder } = above;
    if (keep !== undefined) {
      const members: Members = new Map();
      for (const [key, value] of attributesOf(attributes) ?? []) {
        if (keptUnder(keep, key)) members.set(this.kept.own(key, line), this.kept.own(value as string, line));
      }
      holder = { tree: members, key: this.kept.own(name, line), above: holder };
      this.builder.open(holder.key, members);
    }
    above.hasChildren = true;
    this.current = { above, outline: above.outline?.enter(name), keep, holder, hasChildren: false };
  }

  text(piece: string, line: number): void {
    const { keep, hasChildren } = this.current;
    if (keep?.isWhole && !(hasChildren && isBlank(piece))) this.builder.text(this.kept.own(piece, line));
  }

  close(): void {
    const { keep, above, hasChildren } = this.current;
    if (keep !== undefined) this.builder.close(!hasChildren);
    this.current = above ?? this.current;
  }

  record(index: number): void {
    this.current.hasChildren = true;
    if (this.keep !== undefined) this.kept.noteRecord(index, this.current.holder);
  }
}
