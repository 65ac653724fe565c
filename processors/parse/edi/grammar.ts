import { ConfigError } from '../../../schemas/config-error.js';
import { overrideOf } from './charset.js';
import type { Dialect } from './dialect.js';
import type { Override } from './input.js';
import { compileLoops, type LoopPlan } from './loops.js';
import type { EdiOptions } from './options.js';
import { tagCode } from './tag.js';

export type Role =
  | 'interchange-header'
  | 'interchange-trailer'
  | 'group-header'
  | 'group-trailer'
  | 'message-header'
  | 'message-trailer'
  | 'service'
  | 'report'
  | 'solitary';

/** A dialect and a profile's options as the scanner's tables, built once. */
export class Grammar {
  readonly strict: boolean;
  readonly override: Override | undefined;
  readonly loops: LoopPlan;
  readonly binaryTags: ReadonlyMap<number, number>;
  private readonly roles = new Map<number, Role>();
  /** By a tag's first two characters: most segments are told to be data without a look into the map. */
  private readonly mayHaveRole = new Uint8Array(1 << 15);

  constructor(
    readonly dialect: Dialect,
    { loops = {}, strict = false, encoding }: EdiOptions,
  ) {
    this.strict = strict;
    this.override = encoding === undefined ? undefined : overrideOf(encoding);
    if (encoding !== undefined && !this.override) {
      const hint = 'use a name such as utf-8, iso-8859-15, windows-1252 or cp850';
      throw new ConfigError([{ path: ['encoding'], message: `unknown encoding "${encoding}"`, hint }]);
    }
    this.loops = compileLoops(loops, dialect);
    this.binaryTags = new Map(Object.entries(dialect.binary).map(([tag, element]) => [tagCode(tag), element]));
    for (const tag of dialect.openers) this.define(tag, 'interchange-header');
    for (const level of ['interchange', 'group', 'message'] as const) {
      this.define(dialect[level].header, `${level}-header`);
      this.define(dialect[level].trailer, `${level}-trailer`);
    }
    for (const tag of dialect.services) this.define(tag, 'service');
    for (const tag of dialect.reports) this.define(tag, 'report');
    for (const tag of dialect.solitary) this.define(tag, 'solitary');
  }

  /** Undefined for a data segment. */
  roleOf(tag: number): Role | undefined {
    return this.mayHaveRole[tag >> 8] ? this.roles.get(tag) : undefined;
  }

  private define(tag: string, role: Role): void {
    this.roles.set(tagCode(tag), role);
    this.mayHaveRole[tagCode(tag) >> 8] = 1;
  }
}
