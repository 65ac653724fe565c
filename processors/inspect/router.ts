import type { Content } from '../../schemas/content.js';
import { type Fault, Rejection, quote } from '../../schemas/fault.js';
import {
  type Candidate,
  type Inspector,
  type ParseStep,
  type Parser,
  RecordRejection,
} from '../../schemas/processor.js';
import type { Profile } from '../../schemas/profile.js';
import type { Envelope, Format } from '../../schemas/record.js';
import { Selection } from '../../schemas/selection.js';
import { detectFormat } from '../parse/detect.js';
import { createDetectingParser } from '../parse/detecting-parser.js';

export interface Route {
  readonly profile: Profile;
  /** Undefined if the profile takes the whole document. */
  readonly only: Selection | undefined;
}

export interface Routing {
  readonly format: Format | undefined;
  /** That of the first message. */
  readonly envelope: Envelope | undefined;
  readonly routes: readonly Route[];
  /** Why the document, or a part of it, goes to no profile. The code `no-profile` means that it is sound. */
  readonly rejected: Rejection | undefined;
  /** The rejected messages, where others have a route. */
  readonly rejectedOnly: Selection | undefined;
}

interface Rule {
  readonly profile: Profile;
  readonly inspector: Inspector;
}

const ENVELOPED: ReadonlySet<Format | undefined> = new Set<Format>(['edifact', 'x12']);
const MOST_FAULTS = 20;
const MOST_REASONS = 5;

/** Finds the profile for what reaches the inbox. The first that fits wins, and each message looks for its own. */
export class Router {
  private readonly rules: readonly Rule[];
  private readonly parser: Parser = createDetectingParser();

  constructor(profiles: readonly Profile[]) {
    this.rules = profiles.flatMap((profile) =>
      profile.sources.flatMap((source) => (source.kind === 'inbox' ? [{ profile, inspector: source.inspector }] : [])),
    );
  }

  /** Yields between the steps of a large document, so that the caller may wait. */
  *route(content: Content, fileName: string | undefined): Generator<undefined, Routing> {
    const format = detectFormat(content);
    const document: Candidate = { content, fileName, format, envelope: undefined };
    if (!ENVELOPED.has(format)) return this.routeWhole(document);

    const shares = new Map<Profile | undefined, Selection>();
    const faults: Fault[] = [];
    // Counted apart, so that sound messages without a profile cannot crowd out a broken one.
    const listed = { broken: 0, unrouted: 0 };
    let first: Envelope | undefined;
    let position = 0;
    for (const step of this.parser.read(content) as Iterable<ParseStep>) {
      if (step instanceof Rejection)
        return { format, envelope: first, routes: [], rejected: step, rejectedOnly: undefined };
      for (const message of step) {
        position++;
        first ??= message.envelope;
        const candidate: Candidate = { content, fileName, format, envelope: message.envelope };
        const profile = message.envelope && this.profileFor(candidate);
        let share = shares.get(profile);
        if (!share) shares.set(profile, (share = new Selection()));
        share.add(position);
        if (!profile && listed[message instanceof RecordRejection ? 'broken' : 'unrouted']++ < MOST_FAULTS) {
          const rejection = message instanceof RecordRejection ? message : this.noProfile(candidate);
          faults.push(...rejection.within({ record: position }).faults);
        }
      }
      yield;
    }
    if (position === 0) return this.routeWhole(document);

    const routes: Route[] = [];
    const mixed = shares.size > 1;
    for (const [profile, share] of shares) if (profile) routes.push({ profile, only: mixed ? share : undefined });
    const rejected = faults.length > 0 ? new Rejection(faults) : undefined;
    return { format, envelope: first, routes, rejected, rejectedOnly: mixed ? shares.get(undefined) : undefined };
  }

  private routeWhole(document: Candidate): Routing {
    const profile = this.profileFor(document);
    return {
      format: document.format,
      envelope: undefined,
      routes: profile ? [{ profile, only: undefined }] : [],
      rejected: profile ? undefined : this.noProfile(document),
      rejectedOnly: undefined,
    };
  }

  private profileFor(candidate: Candidate): Profile | undefined {
    for (const { profile, inspector } of this.rules) if (inspector.mismatch(candidate) === undefined) return profile;
    return undefined;
  }

  private noProfile(candidate: Candidate): Rejection {
    const reasons = this.rules
      .slice(0, MOST_REASONS)
      .map(({ profile, inspector }) => `${profile.name}: ${inspector.mismatch(candidate) ?? ''}`);
    const hint = reasons.length > 0 ? reasons.join('; ') : 'give a profile an inbox source';
    return Rejection.of('no-profile', `no profile takes this ${describe(candidate)}`, {}, hint);
  }
}

function describe({ content, format, envelope }: Candidate): string {
  if (format === undefined) return content.size === 0 ? 'empty document' : 'document of unknown format';
  if (envelope === undefined) return `${format} document`;
  return `${format} message of type ${quote(envelope.type)} from ${quote(envelope.sender)}`;
}
