import { suggest } from '../../../schemas/config-error.js';
import { type Objection, TOP, type Vocabulary } from '../../../schemas/vocabulary.js';
import type { Dialect } from './dialect.js';
import type { LoopOptions } from './options.js';
import { TAG_PATTERN } from './tag.js';

/** As X12 guides name an element: BEG03, N102. */
const DESIGNATOR = /^([A-Z][A-Z0-9]{1,2})(\d\d)$/;

/** An EDI record has no names but tags and the profile's loops. */
export class EdiVocabulary implements Vocabulary {
  /** The tags and loops directly inside each loop, its first tag first. */
  private readonly members = new Map<string, Set<string>>();
  private readonly envelope: readonly string[];

  constructor({ interchange, group }: Dialect, loops: Record<string, LoopOptions>) {
    this.envelope = [interchange, group].flatMap(({ header, trailer }) => [header, trailer]);
    this.learn(loops);
  }

  objectionTo(name: string | number, owner: string | undefined): Objection | undefined {
    if (typeof name === 'number') {
      const [starts] = this.members.get(owner ?? '') ?? [];
      // A loop that is named after its first segment cannot be told from that segment.
      if (starts === undefined || starts === owner) return undefined;
      const hint = `name the segment, as in ${owner}.${starts}.${name}; a round of the loop is ${owner}[${name}]`;
      return { message: `${owner} is a loop, and only a segment has elements`, hint };
    }
    if (name === owner && !this.mayHold(owner, name)) {
      const hint = this.isGroup(name) ? `leave out "${name}", or write $root.${name}` : 'write $this in its place';
      return { message: `this path already starts at a ${name}, which holds no other`, hint };
    }
    if (this.isGroup(name)) return undefined;
    if (this.envelope.includes(name)) {
      return {
        message: `${name} belongs to the envelope`,
        hint: 'a mapping reads one message, from header to trailer',
      };
    }
    const [, tag, element] = DESIGNATOR.exec(name) ?? [];
    if (tag === undefined && TAG_PATTERN.test(name)) return undefined;
    const hint = tag === undefined ? this.hintFor(name) : `did you mean ${tag}.${Number(element)}?`;
    return { message: `"${name}" is neither a segment's tag nor a loop of this profile`, hint };
  }

  mayHold(owner: string, name: string): boolean {
    return owner === TOP || (this.members.get(owner)?.has(name) ?? false);
  }

  isGroup(name: string): boolean {
    return this.members.has(name);
  }

  private hintFor(name: string): string {
    const loop = suggest(name, [...this.members.keys()]);
    if (loop?.startsWith('did')) return loop;
    if (name.length <= 3 && TAG_PATTERN.test(name.toUpperCase())) return `did you mean ${name.toUpperCase()}?`;
    return loop ?? 'a loop is declared under parse, as in loops: { line: { starts: LIN, holds: [QTY] } }';
  }

  private learn(loops: Record<string, LoopOptions>): void {
    for (const [name, { starts, holds = [], loops: nested = {} }] of Object.entries(loops)) {
      this.members.set(name, new Set([...(this.members.get(name) ?? []), starts, ...holds, ...Object.keys(nested)]));
      this.learn(nested);
    }
  }
}
