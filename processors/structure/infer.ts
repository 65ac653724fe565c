import type { Format, ParsedRecord } from '../../schemas/record.js';
import type { Structure, StructureNode } from '../../schemas/structure.js';
import type { Tree } from '../../schemas/tree.js';
import { TypeGuess } from './infer-type.js';
import { isPositional, itemsOf, omitsByBlank, TEXT, treeOf } from './record-tree.js';

/** A node is mandatory only if it was there in every one of at least this many places. */
const ENOUGH_PLACES = 10;
/** XML elements that come in lists, even if the sample has one. */
const LISTED = /(?:line|item(?:in|out)|^item|entry|ntry|row|record|position)$/i;
/** Segments that a message has once. Any other may come again in the next message. */
const SINGLE_TAGS = new Set('UNH BGM UNS UNT ST BEG BIG BSN BAK BCH BHT BPR CTT TDS SE MHD MTR'.split(' '));
const ANY: StructureNode = { name: '*', min: 0, max: 'unbounded', cut: true };

/** What the sample shows of one node. */
class Sighting {
  readonly children = new Map<string, Sighting>();
  readonly guess: TypeGuess;
  /** How often it occurred, and in how many of its parent's occurrences. */
  count = 0;
  places = 0;
  repeats = false;
  hasValue = false;
  wasGroup = false;

  constructor(
    readonly name: string,
    readonly format: Format,
  ) {
    this.guess = new TypeGuess(name, format);
  }

  /** `depth` is 0 for the top of a record. */
  see(tree: Tree, depth: number): void {
    this.count++;
    if (!(tree instanceof Map)) {
      if (tree === null || Array.isArray(tree)) return;
      // A plain element is the first component of a composite.
      if (isPositional(this.format) && depth === 2) this.member('1', tree, depth);
      this.guess.see(tree);
      this.hasValue ||= tree !== '';
      return;
    }
    this.wasGroup = true;
    if (this.format === 'xml') {
      const text = tree.get(TEXT);
      this.guess.see(typeof text === 'string' ? text : '');
      this.hasValue ||= text !== undefined;
    }
    for (const [name, member] of tree) if (name !== TEXT || this.format !== 'xml') this.member(name, member, depth);
  }

  private member(name: string, member: Tree, depth: number): void {
    let child = this.children.get(name);
    if (child === undefined) this.children.set(name, (child = new Sighting(name, this.format)));
    const items = itemsOf(member).filter((item) => item !== null && (item !== '' || !omitsByBlank(this.format)));
    if (items.length > 0) child.places++;
    child.repeats ||= Array.isArray(member);
    for (const item of items) child.see(item, depth + 1);
  }
}

/**
 * The structure that a sample's records pass against. One sample says little about the next document, so in doubt a
 * node is optional and its type is text.
 */
export function inferStructure(records: Iterable<ParsedRecord>): Structure {
  let top: Sighting | undefined;
  for (const record of records) {
    top ??= new Sighting('', record.format);
    for (const item of itemsOf(treeOf(record))) if (item !== null) top.see(item, 0);
  }
  if (top === undefined) return { version: 1, children: [] };
  return { version: 1, children: isPositional(top.format) ? segmentNodes(top) : namedNodes(top, true) };
}

function namedNodes(parent: Sighting, isTop = false): StructureNode[] {
  const { format, children } = parent;
  return [...children.values()].map((seen): StructureNode => {
    const { name, places, hasValue } = seen;
    const isSure = parent.count >= ENOUGH_PLACES || (isTop && format === 'xml');
    const repeats = seen.repeats || (format === 'xml' && !isTop && looksListed(seen, parent));
    const node = { name, ...occurrence(isSure && places === parent.count, repeats) };
    if (seen.children.size > 0) {
      const isLeaf = format === 'xml' && [...seen.children.keys()].every((child) => child.startsWith('@'));
      return { ...node, ...(hasValue || isLeaf ? seen.guess.result() : {}), children: namedNodes(seen) };
    }
    // JSON's null, {} and [] say nothing of what they may hold.
    const isUnknown = seen.wasGroup || (!hasValue && format === 'json');
    return { ...node, ...(isUnknown ? { cut: true } : seen.guess.result()) };
  });
}

/** As `Order` in `Orders` or `OrderList`, or an `InvoiceLine`. */
function looksListed({ name, children }: Sighting, parent: Sighting): boolean {
  if (name.startsWith('@')) return false;
  const [own, outer] = [name.toLowerCase(), parent.name.toLowerCase()];
  const plurals = [`${own}s`, `${own}es`, `${own.slice(0, -1)}ies`, `${own}list`];
  return plurals.some((plural) => outer.endsWith(plural)) || (children.size > 0 && LISTED.test(name));
}

function segmentNodes({ children }: Sighting): StructureNode[] {
  const tags = [...children.keys()];
  return [...children.values()].map((seen) => {
    const isFrame = SINGLE_TAGS.has(seen.name) && seen.name === tags[0];
    const repeats = !SINGLE_TAGS.has(seen.name) || seen.count > seen.places;
    return { name: seen.name, ...occurrence(isFrame, repeats), children: positionNodes(seen) };
  });
}

/** A sample fills few of a segment's positions, so the others are accepted too. */
function positionNodes({ children }: Sighting): StructureNode[] {
  const nodes = [...children.values()]
    .sort((a, b) => Number(a.name) - Number(b.name))
    .map((seen): StructureNode => {
      const node = { name: seen.name, ...occurrence(false, seen.repeats) };
      const isComposite = [...seen.children.keys()].some((name) => name !== '1');
      return isComposite ? { ...node, children: positionNodes(seen) } : { ...node, type: 'text' };
    });
  return [...nodes, { ...ANY }];
}

function occurrence(isMandatory: boolean, repeats: boolean): Pick<StructureNode, 'min' | 'max'> {
  return { ...(isMandatory ? {} : { min: 0 }), ...(repeats ? { max: 'unbounded' } : {}) };
}
