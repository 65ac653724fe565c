/** The owner of the names at the top of a record. */
export const TOP = '$root';

export interface Objection {
  readonly message: string;
  readonly hint: string | undefined;
}

/** What a parser knows of its records' names before it has read one. */
export interface Vocabulary {
  /** Why a name or position can match nothing in any record, if so. `owner` names the node that it is sought in. */
  objectionTo(step: string | number, owner: string | undefined): Objection | undefined;
  /** Whether a node of the name `owner` can have a child of this name. */
  mayHold(owner: string, name: string): boolean;
  /** Whether the name is sure to give groups of values. */
  isGroup(name: string): boolean;
}

/** What a structure knows of one place in a record. Where nothing is known, there is no shape, and no objection. */
export interface Shape {
  /** Why a step from here can match nothing, if so. */
  objectionTo(step: string | number): Objection | undefined;
  /** The shape of what a step gives. */
  after(step: string | number): Shape | undefined;
  readonly parent: Shape | undefined;
}
