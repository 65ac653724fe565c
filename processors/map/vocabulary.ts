import type { Parser } from '../../schemas/processor.js';

export interface Objection {
  readonly message: string;
  readonly hint: string | undefined;
}

/** What a parser knows of its records' names before it has read one. */
export interface Vocabulary {
  /** Why this name can match nothing in any record, if that is so. `owner` names the node that it is looked up in. */
  objectionTo(name: string, owner: string | undefined): Objection | undefined;
  /** Whether a node of the name `owner` can have a child of this name. */
  mayHold(owner: string, name: string): boolean;
  /** Whether the name is sure to give groups of values. */
  isGroup(name: string): boolean;
}

export function vocabularyOf(
  parser: (Parser & { readonly vocabulary?: Vocabulary }) | undefined,
): Vocabulary | undefined {
  return parser?.vocabulary;
}
