import { FaultError } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import { DocumentInspector, finish, type Mismatch } from './document.js';
import type { Message } from './envelope-inspector.js';
import type { Inspection, Rule } from './inspection.js';
import { describeCandidate, type Witness } from './router.js';

export interface Verdict {
  readonly profile: string;
  /** Whether the profile takes it. */
  readonly matched: boolean;
  readonly reason: string;
  /** The profile that came first, if this one fits too. */
  readonly shadowedBy?: string;
}

/** What became of a document, or of the messages in it that are alike. */
export interface Explanation {
  readonly subject: string;
  /** Undefined for a document that was judged as a whole. */
  readonly messages: { readonly type: string; readonly sender: string; readonly count: number } | undefined;
  readonly verdicts: readonly Verdict[];
}

interface Kind {
  readonly message: Message;
  readonly taker: Rule | null;
  count: number;
}

const MOST_KINDS = 100;

/** Watches a routing, and then asks every rule, also those behind the one that won. */
export class Explainer implements Witness {
  private inspection: Inspection | undefined;
  private readonly kinds = new Map<string, Kind>();

  constructor(private readonly profiles: readonly Profile[]) {}

  begin(inspection: Inspection): void {
    this.inspection = inspection;
  }

  message(message: Message, taker: Rule | null): void {
    const { type, version, release, sender, receiver } = message.envelope ?? {};
    const key = JSON.stringify([type, version, release, sender, receiver, taker?.profile.name]);
    const kind = this.kinds.get(key);
    if (kind) kind.count++;
    else if (this.kinds.size < MOST_KINDS) this.kinds.set(key, { message, taker, count: 1 });
  }

  explanations(): Explanation[] {
    const { inspection } = this;
    if (inspection === undefined) return [];
    const { content, fileName, format } = inspection;
    const whole: Kind = { message: { content, fileName, format, envelope: undefined }, taker: null, count: 1 };
    return (this.kinds.size > 0 ? [...this.kinds.values()] : [whole]).map((kind) => {
      const { envelope } = kind.message;
      // Of a file that a rule takes as a whole, only the first message was read.
      const isCounted =
        envelope && (this.kinds.size > 1 || !(kind.taker?.source.inspector instanceof DocumentInspector));
      return {
        subject: describeCandidate(kind.message),
        messages: isCounted ? { type: envelope.type, sender: envelope.sender, count: kind.count } : undefined,
        verdicts: this.inOrder(inspection).map((profile) => verdictOf(profile, inspection, kind)),
      };
    });
  }

  private inOrder({ rules }: Inspection): Profile[] {
    return [...new Set([...rules.map(({ profile }) => profile), ...this.profiles])];
  }
}

function verdictOf(profile: Profile, inspection: Inspection, { message, taker }: Kind): Verdict {
  const rules = inspection.rules.filter((rule) => rule.profile === profile);
  const no = { profile: profile.name, matched: false };
  if (rules.length === 0) return { ...no, reason: 'it has no inbox source' };

  const mismatches = rules.map((rule) => mismatchOf(rule, inspection, message));
  const fitting = rules[mismatches.indexOf(undefined)];
  const said = (...reasons: Mismatch[]): string =>
    [...new Set([...reasons, ...rules.flatMap((rule) => remarksOf(rule, inspection))])].join('; ');
  if (fitting === undefined) return { ...no, reason: said(...mismatches) };

  const fits = `its ${fitting.source.inspectorKind} inspector accepts it`;
  if (taker === null) return { ...no, reason: said(`${fits}, but the document is rejected`) };
  if (taker.profile === profile) return { ...no, matched: true, reason: said(fits) };
  const [own, theirs] = [fitting.source.priority, taker.source.priority];
  const why = own === theirs ? 'whose file comes first' : `whose priority ${theirs} comes before ${own}`;
  const shadowedBy = taker.profile.name;
  return { ...no, reason: said(`${fits}, but it is shadowed by ${shadowedBy}, ${why}`), shadowedBy };
}

function mismatchOf(rule: Rule, inspection: Inspection, message: Message): Mismatch {
  try {
    return finish(inspection.mismatch(rule, message));
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return `it cannot tell: ${error.fault.message}`;
  }
}

function remarksOf({ source: { inspector, fileName } }: Rule, inspection: Inspection): string[] {
  if (!(inspector instanceof DocumentInspector) || fileName?.accepts(inspection.fileName) === false) return [];
  try {
    return inspector.remarks ? finish(inspector.remarks(inspection.document)) : [];
  } catch (error) {
    if (!(error instanceof FaultError)) throw error;
    return [];
  }
}
