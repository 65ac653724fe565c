import { isWildcard, type Layout, type Particle } from '../layout.js';
import type { Complaint } from './values.js';

/** How many rounds of the enclosing group could give what was found: from the first number to the second. */
type Rounds = readonly [least: number, most: number];

const MOST_NAMED = 8;

/** Checks a node's choices and sequences by how often each name occurs, which takes one pass over the groups. */
export class GroupCheck {
  constructor(
    private readonly layout: Layout,
    private readonly counts: ReadonlyMap<string, number>,
  ) {}

  complaints(): Complaint[] {
    return this.layout.groups.filter((group) => !this.fitsOnce(group)).map((group) => this.explain(group));
  }

  private fitsOnce(particle: Particle): boolean {
    const [least, most] = this.rounds(particle);
    return least <= 1 && most >= 1;
  }

  private rounds(particle: Particle): Rounds {
    const [least, most] = this.instances(particle);
    if (least > most) return [1, 0];
    const { min, max } = particle;
    return [least === 0 ? 0 : Math.max(1, Math.ceil(least / max)), min === 0 ? Infinity : Math.floor(most / min)];
  }

  private instances(particle: Particle): Rounds {
    if (particle.kind === 'name') {
      const { name } = particle;
      if (isWildcard(name)) return [0, Infinity];
      const count = this.counts.get(name) ?? 0;
      // Of a name that may stand in several places, any share may belong to this one.
      const { members, isOpen } = this.layout;
      const isShared = members.get(name)?.nodes.length !== 1 || members.has('*') || isOpen;
      return [isShared ? 0 : count, count];
    }
    let [least, most] = [0, particle.kind === 'choice' && particle.parts.length > 0 ? 0 : Infinity];
    for (const part of particle.parts) {
      const [from, to] = this.rounds(part);
      if (from > to) return [1, 0];
      if (particle.kind === 'choice') [least, most] = [least + from, most + to];
      else [least, most] = [Math.max(least, from), Math.min(most, to)];
    }
    return [least, most];
  }

  private explain(particle: Particle): Complaint {
    const found = this.found(particle);
    if (particle.kind === 'name') {
      if (found.length === 0) return { code: 'missing-node', message: `${particle.name} is missing` };
      const message = `${particle.name} cannot occur ${this.counts.get(particle.name)} times here`;
      return { code: 'wrong-occurrence', message };
    }
    const used = particle.parts.filter((part) => this.found(part).length > 0);
    if (particle.kind === 'choice' && used.length === 0) {
      return { code: 'missing-node', message: `one of ${listed(particle.parts.flatMap(firstNames), 'or')} is needed` };
    }
    if (particle.kind === 'choice' && used.length > particle.max) {
      const names = used.flatMap((part) => this.found(part).slice(0, 1));
      const allowed = particle.max === 1 ? 'one' : particle.max;
      return { code: 'wrong-choice', message: `only ${allowed} of ${listed(names, 'and')} may be there` };
    }
    const wrong = (particle.kind === 'choice' ? used : particle.parts).find(
      (part) => !this.fitsOnce(part) && (particle.max === 1 || this.found(part).length === 0),
    );
    if (wrong) return this.explain(wrong);
    const counted = found.map((name) => `${this.counts.get(name)} ${name}`);
    return { code: 'wrong-occurrence', message: `${listed(counted, 'and')} do not fit their ${particle.kind}` };
  }

  private found(particle: Particle): string[] {
    if (particle.kind !== 'name') return particle.parts.flatMap((part) => this.found(part));
    return this.counts.get(particle.name) ? [particle.name] : [];
  }
}

function firstNames(particle: Particle): string[] {
  if (particle.kind === 'name') return [particle.name];
  return (particle.kind === 'choice' ? particle.parts : particle.parts.slice(0, 1)).flatMap(firstNames);
}

function listed(names: readonly string[], word: string): string {
  const shown = [...new Set(names)];
  if (shown.length > MOST_NAMED) shown.splice(MOST_NAMED, Infinity, 'others');
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${word} ${shown.at(-1)}`;
}
