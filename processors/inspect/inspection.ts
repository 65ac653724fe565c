import type { InboxSource } from '../../schemas/connector.js';
import type { Content } from '../../schemas/content.js';
import { type Fault, FaultError, placed, quote } from '../../schemas/fault.js';
import type { Profile } from '../../schemas/profile.js';
import type { Format } from '../../schemas/record.js';
import { DocumentInspector, InspectedDocument, Malformed, type Mismatch, type Steps } from './document.js';
import { EnvelopeInspector, type Message } from './envelope-inspector.js';

export interface Rule {
  readonly profile: Profile;
  readonly source: InboxSource;
}

/** In the order in which they are asked: by priority, then as they stand in the files. */
export function rulesOf(profiles: readonly Profile[]): Rule[] {
  return profiles
    .flatMap((profile) => profile.sources.flatMap((source) => (source.kind === 'inbox' ? [{ profile, source }] : [])))
    .sort((a, b) => a.source.priority - b.source.priority);
}

const namesFiles = ({ source }: Rule): boolean => source.fileName !== undefined;

/** One document's way through the rules. It keeps the answers of those that judge a file as a whole. */
export class Inspection {
  /** What is wrong with the document, if an inspector came upon it. */
  damage: Fault | undefined;
  /** The rules that the file's name leaves. */
  private readonly open: readonly Rule[];
  private answers: Map<Rule, Mismatch | FaultError> | undefined;
  private inspected: InspectedDocument | undefined;

  constructor(
    readonly rules: readonly Rule[],
    readonly content: Content,
    readonly fileName: string | undefined,
    readonly format: Format | undefined,
  ) {
    this.open = rules.some(namesFiles)
      ? rules.filter(({ source }) => source.fileName?.accepts(fileName) ?? true)
      : rules;
  }

  /** The file as a candidate, apart from its messages. */
  get whole(): Message {
    return { content: this.content, fileName: this.fileName, format: this.format, envelope: undefined };
  }

  get document(): InspectedDocument {
    const { content, fileName, format, open } = this;
    return (this.inspected ??= new InspectedDocument(
      content,
      fileName,
      format,
      open.map(({ source }) => source.inspector),
    ));
  }

  /** The first rule that fits, null if none does, or undefined if that takes {@link ruleFor}. */
  knownRuleFor(message: Message): Rule | null | undefined {
    for (const rule of this.open) {
      const { inspector } = rule.source;
      const isWhole = inspector instanceof DocumentInspector;
      const answer = isWhole ? this.answers?.get(rule) : inspector.mismatch(message);
      if (typeof answer === 'string') continue;
      return isWhole && (answer !== undefined || !this.answers?.has(rule)) ? undefined : rule;
    }
    return null;
  }

  /** The first rule that fits. It throws a {@link FaultError} if one before it cannot tell. */
  *ruleFor(message: Message): Steps<Rule | null> {
    for (const rule of this.open) if ((yield* this.mismatch(rule, message)) === undefined) return rule;
    return null;
  }

  /** The rule that takes the file whatever its messages are, if no rule for such messages comes before it. */
  *ruleForAll(): Steps<Rule | null> {
    const { whole } = this;
    for (const rule of this.open) {
      const { inspector } = rule.source;
      if (inspector instanceof EnvelopeInspector && inspector.format === this.format) break;
      if ((yield* this.mismatch(rule, whole)) === undefined) return rule;
    }
    return null;
  }

  *mismatch(rule: Rule, message: Message): Steps<Mismatch> {
    const { inspector, fileName: pattern } = rule.source;
    if (pattern && !pattern.accepts(this.fileName)) {
      return `the file name is ${this.fileName === undefined ? 'unknown' : quote(this.fileName)}, not ${pattern.text}`;
    }
    if (!(inspector instanceof DocumentInspector)) return inspector.mismatch(message);
    this.answers ??= new Map();
    if (!this.answers.has(rule)) this.answers.set(rule, yield* this.ask(inspector, rule.profile));
    const answer = this.answers.get(rule);
    if (answer instanceof FaultError) throw answer;
    return answer;
  }

  private *ask(inspector: DocumentInspector, profile: Profile): Steps<Mismatch | FaultError> {
    try {
      const answer = inspector.examine(this.document);
      return typeof answer === 'object' ? yield* answer : answer;
    } catch (error) {
      if (!(error instanceof FaultError)) throw error;
      if (!(error instanceof Malformed)) return new FaultError(placed(error.fault, { profile: profile.name }));
      this.damage ??= error.fault;
      return `it is malformed: ${error.fault.message}`;
    }
  }
}
