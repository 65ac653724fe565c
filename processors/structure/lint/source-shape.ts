import { suggest } from '../../../schemas/config-error.js';
import type { Structure } from '../../../schemas/structure.js';
import type { Objection, Shape, Vocabulary } from '../../../schemas/vocabulary.js';
import { type Layout, Layouts } from '../layout.js';
import { isTolerated, memberFor, namesLike } from '../naming.js';
import { isPositional, TEXT } from '../record-tree.js';

interface Source {
  readonly layouts: Layouts;
  readonly format: string;
  readonly vocabulary: Vocabulary | undefined;
}

/** The top of a record, for checking a mapping's paths. `format` is undefined if the parser detects it. */
export function sourceShape(structure: Structure, format: string | undefined, vocabulary?: Vocabulary): Shape {
  const likely = format ?? likelyFormat(structure);
  const layouts = new Layouts(structure, isPositional(likely));
  return new NodeShape({ layouts, format: likely, vocabulary }, layouts.top, undefined, undefined);
}

function likelyFormat({ children: [first, second] }: Structure): string {
  if (first?.name === 'row' && second === undefined) return 'csv';
  return /^(?:UNH|ST|MHD)$/.test(first?.name ?? '') ? 'edifact' : 'xml';
}

class NodeShape implements Shape {
  constructor(
    private readonly source: Source,
    private readonly layout: Layout,
    private readonly name: string | undefined,
    readonly parent: Shape | undefined,
  ) {}

  objectionTo(step: string | number): Objection | undefined {
    const { layout, source } = this;
    const name = String(step);
    // Outside EDI, a position counts columns or items, of which the structure says nothing.
    if (typeof step === 'number' && (!isPositional(source.format) || layout.members.size === 0)) return undefined;
    if (name === '*' || name === TEXT || this.isLoop(name)) return undefined;
    if (memberFor(layout, name, source.format) || isTolerated(layout, name, source.format)) return undefined;
    const message = `the source structure has no "${name}" ${this.name ? `in ${this.name}` : 'at its top'}`;
    const near = suggest(name, namesLike(name, layout));
    return { message, hint: near?.startsWith('did') ? near : (this.hintNearby(name) ?? near) };
  }

  after(step: string | number): Shape | undefined {
    const { layout, source } = this;
    if (typeof step === 'number' && !isPositional(source.format)) return undefined;
    const member = step === '*' ? undefined : memberFor(layout, String(step), source.format);
    // A loop holds segments, as the message does. One that is named after a segment may be either.
    if (this.isLoop(String(step))) return member ? undefined : new NodeShape(source, layout, String(step), this);
    if (member === undefined || member.nodes[0].cut || (member.nodes.length > 1 && source.format !== 'xml')) {
      return undefined;
    }
    const name = typeof step === 'number' ? `${this.name}.${step}` : step;
    return new NodeShape(source, source.layouts.of(member.nodes[0]), name, this);
  }

  private isLoop(name: string): boolean {
    return isPositional(this.source.format) && (this.source.vocabulary?.isGroup(name) ?? false);
  }

  /** A step is often left out, or taken from the wrong node. */
  private hintNearby(name: string): string | undefined {
    const { layouts } = this.source;
    const holders = [...this.layout.members.values()].filter(({ nodes }) => layouts.of(nodes[0]).members.has(name));
    if (holders.length === 1) return `did you mean ${holders[0]?.name}.${name}?`;
    const isAbove = this.parent instanceof NodeShape && this.parent.layout.members.has(name);
    return isAbove ? `it is one level up: $parent.${name}` : undefined;
  }
}
