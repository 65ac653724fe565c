import type { Fault } from '../../../schemas/fault.js';
import { ANY, type RecordPath, spell } from './record-path.js';

const MOST_PATHS = 2000;
const LONGEST_NAME = 100;
const MOST_LISTED = 10;

/** The first distinct paths of a document, to say what it has when `records` matches nothing. */
export class Outline {
  private readonly inner = new Map<string, Outline>();
  /** How often the path occurs. */
  count = 0;

  constructor(
    private readonly steps: readonly string[] = [],
    private readonly all: Outline[] = [],
  ) {
    all.push(this);
  }

  /** Notes a child. It is undefined once enough paths are known. */
  enter(name: string): Outline | undefined {
    let child = this.inner.get(name);
    if (child === undefined) {
      if (this.all.length >= MOST_PATHS || name.length > LONGEST_NAME) return undefined;
      const own = structuredClone(name);
      this.inner.set(own, (child = new Outline([...this.steps, own], this.all)));
    }
    child.count++;
    return child;
  }

  explainNoMatch({ steps, isAnywhere }: RecordPath): Fault {
    const nearest = this.nearest(isAnywhere ? [] : steps);
    const names = [...nearest.inner.keys()].map((name) => spell([name]));
    const listed = names.slice(0, MOST_LISTED).join(', ') + (names.length > MOST_LISTED ? ' and more' : '');
    const holder = nearest === this ? 'the top of the document' : spell(nearest.steps);
    const found = names.length === 0 ? `${holder} holds no records` : `${holder} has ${listed}`;
    const message = `nothing matches the path ${isAnywhere ? '//' : ''}${spell(steps)}: ${found}`;

    const last = steps.at(-1)?.toLowerCase();
    const likely =
      this.all.find((path) => path.steps.at(-1)?.toLowerCase() === last) ??
      this.all.filter((path) => path.count > 1).sort((a, b) => a.steps.length - b.steps.length)[0];
    const fault = { code: 'no-records', message, place: {} };
    if (likely === undefined || spell(likely.steps) === spell(steps)) return fault;
    return { ...fault, hint: `Did you mean \`records: ${spell(likely.steps)}\`?` };
  }

  private nearest([step, ...rest]: readonly string[]): Outline {
    const child = step === ANY ? [...this.inner.values()][0] : step === undefined ? undefined : this.inner.get(step);
    return child?.nearest(rest) ?? this;
  }
}
