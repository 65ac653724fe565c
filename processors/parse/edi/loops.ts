import { ConfigError, type ConfigIssue, type ConfigPath } from '../../../schemas/config-error.js';
import type { Dialect } from './dialect.js';
import type { LoopOptions } from './options.js';
import { NO_TAG, TAG_PATTERN, tagCode, usualTagCode } from './tag.js';

/** A loop, or the message around all loops. Tags and names are codes. */
export interface Loop {
  readonly name: number;
  readonly starts: number;
  readonly holds: readonly number[];
  readonly loops: readonly Loop[];
}

const MOST_NAMES = 4096;
const NO_MATCH = -1;

export class LoopPlan {
  readonly message: Loop;
  private readonly codes = new Map<string, number>();

  constructor(loops: Record<string, LoopOptions>) {
    this.message = { name: NO_TAG, starts: NO_TAG, holds: [], loops: this.compile(loops) };
  }

  /** The code that segments and loops of this name have. */
  codeOf(name: string): number {
    return usualTagCode(name) || this.lookUp(name);
  }

  private lookUp(name: string): number {
    let code = this.codes.get(name);
    if (code === undefined) {
      code = TAG_PATTERN.test(name) ? tagCode(name) : NO_MATCH;
      if (this.codes.size < MOST_NAMES) this.codes.set(name, code);
    }
    return code;
  }

  private compile(loops: Record<string, LoopOptions>): Loop[] {
    return Object.entries(loops).map(([name, { starts, holds = [], loops: nested = {} }]) => {
      if (!TAG_PATTERN.test(name) && !this.codes.has(name)) this.codes.set(name, NO_MATCH - 1 - this.codes.size);
      return {
        name: this.codeOf(name),
        starts: tagCode(starts),
        holds: holds.map(tagCode),
        loops: this.compile(nested),
      };
    });
  }
}

export function compileLoops(loops: Record<string, LoopOptions>, dialect: Dialect): LoopPlan {
  const wrappers = [dialect.interchange, dialect.group, dialect.message];
  const taken = wrappers
    .flatMap(({ header, trailer }) => [header, trailer])
    .map((tag) => [tag, 'belongs to the envelope'] as const);
  const issues = [...check(loops, ['loops'], new Map(taken))];
  if (issues.length > 0) throw new ConfigError(issues);
  return new LoopPlan(loops);
}

/** `taken` holds the tags that cannot occur at this depth, each with the reason. */
function* check(
  loops: Record<string, LoopOptions>,
  path: ConfigPath,
  taken: ReadonlyMap<string, string>,
): Iterable<ConfigIssue> {
  const started = new Map<string, string>();
  for (const [name, { starts, holds = [], loops: nested = {} }] of Object.entries(loops)) {
    const clash = taken.get(starts) ?? started.get(starts);
    if (clash) yield { path: [...path, name, 'starts'], message: `${starts} cannot start this loop: it ${clash}` };
    if (name.length <= 3 && TAG_PATTERN.test(name) && name !== starts) {
      const message = `the loop ${name} would be mistaken for the segment ${name}`;
      yield { path: [...path, name], at: 'key', message, hint: 'name it in lower case, or after its first segment' };
    }
    const reason = `starts the loop ${name}`;
    started.set(starts, `already ${reason}`);
    const inside = new Map([...taken, [starts, reason]]);
    for (const [index, tag] of holds.entries()) {
      const held = inside.get(tag);
      if (held) yield { path: [...path, name, 'holds', index], message: `${tag} cannot be held here: it ${held}` };
    }
    yield* check(nested, [...path, name, 'loops'], inside);
  }
}
