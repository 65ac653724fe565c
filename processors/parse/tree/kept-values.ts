import { FaultError } from '../../../schemas/fault.js';
import type { Tree } from '../../../schemas/tree.js';
import { writeJson } from '../json/write-json.js';
import type { Members } from './tree-node.js';

/** Limits on what `keep` holds: for one record as JSON, and for a document in memory. */
const MOST_FOR_A_RECORD = 64_000;
const MOST_CHARACTERS = 20_000_000;
const MOST_VALUES = 400_000;

/** An element, object or array on the way to a record. It holds only what is kept, and grows to its end tag. */
export interface Holder {
  readonly tree: Members | Tree[];
  /** Its name in `above`. */
  readonly key: string;
  readonly above: Holder | undefined;
}

export interface Kept {
  readonly tree: Tree;
  readonly json: string;
}

export function keptOf(tree: Tree): Kept {
  return { tree, json: writeJson(tree) };
}

/** The values outside the records. The first pass gathers them, so that a record also has those that follow it. */
export class KeptValues {
  /** Each run of records that share their nearest holder. */
  private readonly runs: { readonly first: number; readonly holder: Holder }[] = [];
  private run = -1;
  private current: Kept | undefined;
  private characters = 0;
  private values = 0;

  /** Counts a text that is to be kept, and copies it: as a slice, it would keep its whole chunk in memory. */
  own(text: string, line: number): string {
    this.characters += text.length;
    if (this.characters > MOST_CHARACTERS || ++this.values > 2 * MOST_VALUES) {
      throw tooMuch(`${MOST_VALUES} values or ${MOST_CHARACTERS} characters in all`, { line });
    }
    return ` ${text}`.slice(1);
  }

  noteRecord(index: number, holder: Holder): void {
    if (this.runs.at(-1)?.holder !== holder) this.runs.push({ first: index, holder });
  }

  /** Throws if a record would get too much. It pauses now and then. */
  *check(): Generator<undefined> {
    for (const [index, { first, holder }] of this.runs.entries()) {
      if (seenFrom(holder).json.length > MOST_FOR_A_RECORD) {
        throw tooMuch(`${MOST_FOR_A_RECORD} characters for one record`, { record: first + 1 });
      }
      if (index % 200 === 199) yield;
    }
  }

  /** To be asked in the records' order. */
  of(index: number): Kept | undefined {
    const next = this.runs[this.run + 1];
    if (next !== undefined && next.first <= index) {
      this.run++;
      this.current = seenFrom(next.holder);
    }
    return this.current;
  }
}

/** Of the groups that hold records, a record sees only its own: the number of its batch, not of the first. */
function seenFrom(holder: Holder): Kept {
  let tree: Tree = holder.tree;
  for (let { key, above } = holder; above !== undefined; { key, above } = above) {
    tree = Array.isArray(above.tree) ? [tree] : new Map(above.tree).set(key, tree);
  }
  return keptOf(tree);
}

function tooMuch(limit: string, place: { line: number } | { record: number }): FaultError {
  const hint = 'Name only the values that the mapping reads.';
  return new FaultError({ code: 'too-large', message: `\`keep\` takes more than ${limit}`, place, hint });
}
