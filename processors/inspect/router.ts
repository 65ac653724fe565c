import type { Content } from '../../schemas/content.js';
import { type Fault, FaultError, Rejection, quote } from '../../schemas/fault.js';
import { type Candidate, type ParseStep, type Parser, RecordRejection } from '../../schemas/processor.js';
import type { Profile } from '../../schemas/profile.js';
import type { Envelope, Format } from '../../schemas/record.js';
import { Selection } from '../../schemas/selection.js';
import { detectFormat } from '../parse/detect.js';
import { createDetectingParser } from '../parse/detecting-parser.js';
import { Outliner } from '../parse/edi/outline.js';
import { DocumentInspector, type Steps } from './document.js';
import type { Message } from './envelope-inspector.js';
import { Inspection, type Rule, rulesOf } from './inspection.js';
import { faultOfShare, joined } from './shares.js';
import { opensFile } from './tradacoms.js';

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

/** Follows a document's routing, in order to explain it. */
export interface Witness {
  begin(inspection: Inspection): void;
  message(message: Message, rule: Rule | null): void;
}

const ENVELOPED: ReadonlySet<Format | undefined> = new Set<Format>(['edifact', 'x12', 'tradacoms', 'idoc']);
const MOST_FAULTS = 20;
const MOST_REASONS = 5;
/** Up to this size, XML and JSON that no profile takes are parsed, to tell whether they are malformed. */
const MOST_CHECKED_BYTES = 16_000_000;

/** Finds the profile for what reaches the inbox. The first that fits wins, and each message looks for its own. */
export class Router {
  private readonly rules: readonly Rule[];
  private readonly judgesFiles: boolean;
  private readonly parser: Parser;
  private readonly outliner: Outliner;

  constructor(profiles: readonly Profile[]) {
    this.rules = rulesOf(profiles);
    this.judgesFiles = this.rules.some(({ source }) => source.inspector instanceof DocumentInspector);
    this.parser = createDetectingParser(this.rules[0]?.source.partners);
    this.outliner = new Outliner(this.rules[0]?.source.partners);
  }

  /** Yields between the steps of a large document, so that the caller may wait. */
  *route(content: Content, fileName: string | undefined, witness?: Witness): Steps<Routing> {
    const format = detectFormat(content);
    const inspection = new Inspection(this.rules, content, fileName, format);
    witness?.begin(inspection);
    try {
      const split = ENVELOPED.has(format) ? yield* this.routeMessages(inspection, witness) : undefined;
      if (split) return split;
      const { whole } = inspection;
      const rule = yield* inspection.ruleFor(whole);
      witness?.message(whole, rule);
      if (rule) return taken(format, undefined, rule);
      return refused(format, (yield* this.damageOf(inspection)) ?? (yield* noProfile(inspection, whole)));
    } catch (error) {
      // An inspector could not tell, so no later profile may have the document.
      if (!(error instanceof FaultError)) throw error;
      return refused(format, new Rejection([error.fault]));
    }
  }

  /** The usual case, in which one profile takes every message. Any other needs to know which messages are sound. */
  private routeByOutline(inspection: Inspection): Routing | undefined {
    const { content, fileName, format } = inspection;
    const records = this.outliner.outline(content, format) ?? [];
    let taker: Rule | undefined;
    let fileHeader: string | undefined;
    for (const { envelope } of records) {
      if (format === 'tradacoms' && envelope && opensFile(envelope.type)) fileHeader = envelope.type;
      const rule = envelope && inspection.knownRuleFor({ content, fileName, format, envelope, fileHeader });
      if (!rule || rule.profile !== (taker ??= rule).profile) return undefined;
    }
    return taker && taken(format, records[0]?.envelope, taker);
  }

  /** Undefined if the document holds no message. */
  private *routeMessages(inspection: Inspection, witness?: Witness): Steps<Routing | undefined> {
    const { content, fileName, format } = inspection;
    const ruleForAll = this.judgesFiles ? yield* inspection.ruleForAll() : null;
    const plain = ruleForAll || witness ? undefined : this.routeByOutline(inspection);
    if (plain) return plain;

    const shares = new Map<Profile | undefined, Selection>();
    const takenAsFile: Profile[] = [];
    const faults: Fault[] = [];
    // Counted apart, so that sound messages without a profile cannot crowd out a broken one.
    const listed = { broken: 0, unrouted: 0 };
    let first: Envelope | undefined;
    let fileHeader: string | undefined;
    let position = 0;
    for (const step of this.parser.read(content) as Iterable<ParseStep>) {
      if (step instanceof Rejection) return ruleForAll ? undefined : { ...refused(format, step), envelope: first };
      for (const record of step) {
        const { envelope } = record;
        if (ruleForAll) {
          witness?.message({ ...inspection.whole, envelope }, ruleForAll);
          return taken(format, envelope, ruleForAll);
        }
        position++;
        first ??= envelope;
        if (format === 'tradacoms' && envelope && opensFile(envelope.type)) fileHeader = envelope.type;
        const message: Message = { content, fileName, format, envelope, fileHeader };
        let rule = envelope ? inspection.knownRuleFor(message) : null;
        if (rule === undefined) rule = yield* inspection.ruleFor(message);
        witness?.message(message, rule);

        let share = shares.get(rule?.profile);
        if (!share) {
          shares.set(rule?.profile, (share = new Selection()));
          if (rule?.source.inspector instanceof DocumentInspector) takenAsFile.push(rule.profile);
        }
        share.add(position);
        if (!rule && listed[record instanceof RecordRejection ? 'broken' : 'unrouted']++ < MOST_FAULTS) {
          const rejection = record instanceof RecordRejection ? record : yield* noProfile(inspection, message);
          faults.push(...rejection.within({ record: position }).faults);
        }
      }
      yield;
    }
    if (position === 0) return undefined;

    const routes: Route[] = [];
    const mixed = shares.size > 1;
    for (const profile of takenAsFile) {
      const share = shares.get(profile);
      const fault = mixed ? yield* faultOfShare(profile, content, position) : undefined;
      if (!share || !fault) continue;
      faults.push(fault);
      shares.delete(profile);
      shares.set(undefined, joined(shares.get(undefined), share));
    }
    for (const [profile, share] of shares) if (profile) routes.push({ profile, only: mixed ? share : undefined });
    const rejected = faults.length > 0 ? new Rejection(faults) : undefined;
    return { format, envelope: first, routes, rejected, rejectedOnly: mixed ? shares.get(undefined) : undefined };
  }

  /** The parser has the better words for what is wrong, and also sees what no inspector read. */
  private *damageOf({ content, format, damage }: Inspection): Steps<Rejection | undefined> {
    if ((format === 'xml' || format === 'json') && content.size <= MOST_CHECKED_BYTES) {
      for (const step of this.parser.read(content) as Iterable<ParseStep>) {
        if (step instanceof Rejection) return step;
        yield;
      }
    }
    return damage && new Rejection([damage]);
  }
}

function taken(format: Format | undefined, envelope: Envelope | undefined, { profile }: Rule): Routing {
  return { format, envelope, routes: [{ profile, only: undefined }], rejected: undefined, rejectedOnly: undefined };
}

function refused(format: Format | undefined, rejected: Rejection): Routing {
  return { format, envelope: undefined, routes: [], rejected, rejectedOnly: undefined };
}

function* noProfile(inspection: Inspection, message: Message): Steps<Rejection> {
  const reasons: string[] = [];
  for (const rule of inspection.rules.slice(0, MOST_REASONS)) {
    reasons.push(`${rule.profile.name}: ${(yield* inspection.mismatch(rule, message)) ?? ''}`);
  }
  if (inspection.rules.length > MOST_REASONS) reasons.push('"creel inspect --explain" gives the rest');
  const hint = reasons.length > 0 ? reasons.join('; ') : 'give a profile an inbox source';
  return Rejection.of('no-profile', `no profile takes this ${describeCandidate(message)}`, {}, hint);
}

export function describeCandidate({ content, format, envelope }: Candidate): string {
  if (format === undefined) return content.size === 0 ? 'empty document' : 'document of unknown format';
  if (envelope === undefined) return `${format} document`;
  return `${format} message of type ${quote(envelope.type)} from ${quote(envelope.sender)}`;
}
