import { suggest } from '../../../schemas/config-error.js';
import { quote } from '../../../schemas/fault.js';
import type { Format } from '../../../schemas/record.js';
import type { Structure, StructureNode } from '../../../schemas/structure.js';
import type { Scalar, Tree } from '../../../schemas/tree.js';
import { type Layout, Layouts, type Member, wildcardFor } from '../layout.js';
import { isTolerated, memberFor, nameFor, namesLike } from '../naming.js';
import { isPositional, itemsOf, omitsByBlank, TEXT } from '../record-tree.js';
import { GroupCheck } from './groups.js';
import { OrderWatch } from './order.js';
import { compileValueCheck, type Complaint, textOf, type ValueCheck } from './values.js';

/** The way to a node of a tree, from its end. A step with no key is an item of the array at the top. */
export interface Trail {
  readonly before: Trail | undefined;
  readonly key: string | undefined;
  /** From 1 for an item of an array, else 0. */
  readonly position: number;
}

export interface Finding extends Complaint {
  readonly trail: Trail | undefined;
}

const MOST_FINDINGS = 20;
const NO_MEMBERS: ReadonlyMap<string, Tree> = new Map();

/** Checks trees of one format against a structure, visiting each node once. */
export class TreeCheck {
  private readonly layouts: Layouts;
  private readonly valueChecks = new Map<StructureNode, ValueCheck | undefined>();
  private findings: Finding[] = [];

  constructor(
    structure: Structure,
    private readonly format: Format,
  ) {
    this.layouts = new Layouts(structure, isPositional(format));
  }

  check(tree: Tree): Finding[] {
    this.findings = [];
    const { top } = this.layouts;
    itemsOf(tree).forEach((item, index) => {
      const trail = Array.isArray(tree) ? { before: undefined, key: undefined, position: index + 1 } : undefined;
      if (item !== null) this.members(item instanceof Map ? item : NO_MEMBERS, top, trail);
    });
    return this.findings.slice(0, MOST_FINDINGS);
  }

  private note(trail: Trail | undefined, complaint: Complaint | undefined): void {
    if (complaint) this.findings.push({ ...complaint, trail });
  }

  private members(tree: ReadonlyMap<string, Tree>, layout: Layout, trail: Trail | undefined): void {
    const { format } = this;
    const counts = new Map<string, number>();
    const order = format === 'xml' && layout.groups.length > 0 ? new OrderWatch() : undefined;
    // A type that xsi:type names may add to the declared one.
    const isDerived =
      format === 'xml' && (tree.has('@xsi:type') || (tree.has('@type') && !layout.members.has('@type')));
    let misplaced: Finding | undefined;
    for (const [key, value] of tree) {
      if (this.findings.length >= MOST_FINDINGS) return;
      const name = nameFor(key, format);
      if (name === undefined || (name === TEXT && format === 'xml') || key.startsWith('@xsi:')) continue;
      const known = memberFor(layout, name, format);
      const member = known ?? layout.members.get(format === 'xml' ? wildcardFor(name) : '*');
      const items = itemsOf(value);
      let count = 0;
      for (let index = 0; index < items.length && this.findings.length < MOST_FINDINGS; index++) {
        const item = items[index] ?? null;
        if (this.isAbsent(name, item)) continue;
        const at = { before: trail, key, position: Array.isArray(value) ? index + 1 : 0 };
        if (known) this.occurrence(item, known, at);
        else if (count === 0 && !isDerived && !isTolerated(layout, name, format)) this.unknown(name, layout, at);
        const earlier = count++ === 0 && known ? order?.overtaken(known) : undefined;
        if (earlier)
          misplaced ??= { code: 'wrong-order', message: `${name} must come before ${earlier.name}`, trail: at };
      }
      if (member && count > 0 && member.name !== '@*') counts.set(member.name, count + (counts.get(member.name) ?? 0));
    }
    if (this.countsFit(counts, layout, trail) && misplaced) this.findings.push(misplaced);
  }

  private isAbsent(name: string, item: Tree): boolean {
    if (item === null) return this.format !== 'xml' || name.startsWith('@');
    return typeof item === 'string' && omitsByBlank(this.format) && item.trim() === '';
  }

  private unknown(name: string, layout: Layout, trail: Trail): void {
    const hint = suggest(name.slice(0, 100), namesLike(name, layout));
    this.note(trail, { code: 'unknown-node', message: `the structure has no ${quote(name)} here`, hint });
  }

  private countsFit(counts: ReadonlyMap<string, number>, layout: Layout, trail: Trail | undefined): boolean {
    const { findings } = this;
    const before = findings.length;
    if (before >= MOST_FINDINGS) return false;
    for (const { name, min } of layout.required) {
      const count = counts.get(name) ?? 0;
      if (count >= min) continue;
      const message = count === 0 ? 'is missing' : `occurs ${times(count)}, but is needed ${times(min)}`;
      this.note(trail, { code: 'missing-node', message: `${labelOf(name, trail, this.format)} ${message}` });
    }
    for (const [name, count] of counts) {
      const max = layout.members.get(name)?.max ?? Infinity;
      if (count <= max) continue;
      const message = `${labelOf(name, trail, this.format)} occurs ${times(count)}, but is allowed ${times(max)}`;
      this.note(trail, { code: 'too-many', message });
    }
    if (findings.length === before && layout.groups.length > 0) {
      for (const complaint of new GroupCheck(layout, counts).complaints()) this.note(trail, complaint);
    }
    return findings.length === before;
  }

  /** In XML, a name has one type within its parent. Elsewhere, any of its descriptions will do. */
  private occurrence(tree: Tree, { nodes }: Member, trail: Trail): void {
    const before = this.findings.length;
    for (const node of nodes) {
      this.findings.length = before;
      this.node(tree, node, trail);
      if (this.findings.length === before || this.format === 'xml') return;
    }
  }

  private node(tree: Tree, node: StructureNode, trail: Trail): void {
    if (node.cut || Array.isArray(tree)) return;
    const layout = this.layouts.of(node);
    const isContainer = node.type === undefined && (node.children ?? node.ref) !== undefined;
    if (this.format === 'xml') {
      const members = tree instanceof Map ? tree : NO_MEMBERS;
      if (isNil(members, layout)) return;
      const text = tree instanceof Map ? (tree.get(TEXT) ?? tree.get('$value')) : tree;
      this.value(text instanceof Map || Array.isArray(text) ? '' : (text ?? ''), node, isContainer, trail);
      if (members.size > 0 || layout.members.size > 0) this.members(members, layout, trail);
    } else if (isPositional(this.format) && trail.before !== undefined) {
      // A plain element is the first component of a composite, and the other way round.
      const components = tree instanceof Map ? tree : new Map([['1', tree]]);
      const first = components.get('1');
      if (isContainer) this.members(components, layout, trail);
      else if (typeof first === 'string') this.value(first, node, false, trail);
    } else if (!(tree instanceof Map)) {
      if (tree !== null) this.value(tree, node, isContainer, trail);
      if (tree === '' && isContainer) this.members(NO_MEMBERS, layout, trail);
    } else if (layout.members.size > 0 || layout.isOpen || isContainer) this.members(tree, layout, trail);
    else if (node.type !== undefined) {
      this.note(trail, { code: 'not-a-value', message: 'this is a group of values, but should be one value' });
    }
  }

  private value(value: Scalar, node: StructureNode, isContainer: boolean, trail: Trail): void {
    if (isContainer) {
      const text = textOf(value).trim();
      if (text !== '')
        this.note(trail, { code: 'unexpected-text', message: `${quote(text)} stands where no value is allowed` });
      return;
    }
    let check = this.valueChecks.get(node);
    if (check === undefined && !this.valueChecks.has(node)) {
      this.valueChecks.set(node, (check = compileValueCheck(node, this.format === 'edifact')));
    }
    this.note(trail, check?.(value));
  }
}

function isNil(members: ReadonlyMap<string, Tree>, layout: Layout): boolean {
  const nil = members.get('@xsi:nil') ?? (layout.members.has('@nil') ? undefined : members.get('@nil'));
  return nil === true || (typeof nil === 'string' && /^\s*(?:true|1)\s*$/.test(nil));
}

function labelOf(name: string, trail: Trail | undefined, format: Format): string {
  if (name === '*') return 'another name';
  if (!isPositional(format)) return name;
  return `${trail === undefined ? 'segment' : trail.before === undefined ? 'element' : 'component'} ${name}`;
}

function times(count: number): string {
  return count === 1 ? 'once' : `${count} times`;
}
