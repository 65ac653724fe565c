import type { Dialect } from './dialect.js';
import { LoopStates } from './loop-watch.js';
import { compileLoops, type LoopPlan } from './loops.js';
import type { EdiOptions } from './options.js';
import { encodingsBySender, type Override, overrideOf } from './override.js';
import { LONG_TAGS, tagCode } from './tag.js';
import type { Tape } from './tape.js';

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
  /** Undefined for a profile without loops. */
  readonly loopStates: LoopStates | undefined;
  readonly binaryTags: ReadonlyMap<number, number>;
  private readonly partnerEncodings: ReadonlyMap<string, string>;
  private readonly overrides = new Map<string, Override>();
  private readonly roles = new Map<number, Role>();
  /** By a tag's first two characters: most segments are told to be data without a look into the maps. */
  private readonly specialStarts = new Uint8Array(1 << 15);

  constructor(
    readonly dialect: Dialect,
    { loops = {}, strict = false, encoding, partners = [] }: EdiOptions,
  ) {
    this.strict = strict;
    this.override = encoding === undefined ? undefined : overrideOf(encoding);
    this.partnerEncodings = encodingsBySender(partners);
    for (const name of new Set(this.partnerEncodings.values())) this.overrides.set(name, overrideOf(name));
    this.loops = compileLoops(loops, dialect);
    this.loopStates = Object.keys(loops).length > 0 ? new LoopStates(loops, dialect) : undefined;
    this.binaryTags = new Map(Object.entries(dialect.binary).map(([tag, element]) => [tagCode(tag), element]));
    for (const tag of this.binaryTags.keys()) this.specialStarts[tag >> 8] = 1;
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
    return this.mayBeSpecial(tag) ? this.roles.get(tag) : undefined;
  }

  /** False if no tag that starts with the same two characters has a role or binary data. */
  mayBeSpecial(tag: number): boolean {
    return tag < LONG_TAGS && this.specialStarts[tag >> 8] === 1;
  }

  /** The charset of the partner that these headers name as the sender, or else the profile's. */
  overrideFor(interchange: Tape, group: Tape): Override | undefined {
    if (this.overrides.size === 0) return this.override;
    const { sender } = this.dialect.heading(interchange, group, '');
    const override = this.overrides.get(this.partnerEncodings.get(sender) ?? '');
    // A header that could be read is not in UTF-16, whatever its sender usually writes.
    return override && !override.decodeFirst ? override : this.override;
  }

  private define(tag: string, role: Role): void {
    this.roles.set(tagCode(tag), role);
    this.specialStarts[tagCode(tag) >> 8] = 1;
  }
}
