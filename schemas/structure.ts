/**
 * The shape of a document, as `creel structure` prints it in YAML and a profile names it. A node with `children` or
 * `ref` is a container; one with a `type` holds a value; an XML element with attributes and text is both.
 */
export interface StructureNode {
  /** A local name. An attribute's starts with `@`, and `*` stands for any element (`@*` for any attribute). */
  readonly name: string;
  /** 1 if left out. */
  readonly min?: number;
  /** 1 if left out. */
  readonly max?: number | 'unbounded';
  /** Marks a node that is not in the document: its children stand in its parent, all in turn or one of them. */
  readonly group?: 'sequence' | 'choice';
  readonly type?: ValueType;
  /** For dates and times: Java-style, in place of ISO 8601. */
  readonly pattern?: string;
  /** For timestamps that name no offset: `Europe/Berlin`. */
  readonly zone?: string;
  readonly values?: readonly string[];
  /** What an empty XML element stands for, so it may be empty whatever its type. */
  readonly default?: string;
  /** Its schema lets it say `xsi:nil`, which a starter profile then copies. */
  readonly nillable?: true;
  readonly namespace?: string;
  readonly remark?: string;
  readonly children?: readonly StructureNode[];
  /** Takes its children from {@link Structure.types}. Written out, a schema such as UBL has millions of nodes. */
  readonly ref?: string;
  /** The schema goes on here, but a limit on recursion or duplicates left that out: whatever it holds is accepted. */
  readonly cut?: true;
}

export type ValueType = 'text' | 'integer' | 'decimal' | 'double' | 'boolean' | 'date' | 'time' | 'timestamp';

export interface Structure {
  readonly version: 1;
  /** What the top of a record holds: the root element of XML, the members of JSON, `row` of CSV, EDI's segments. */
  readonly children: readonly StructureNode[];
  /** Lists of children that several nodes share, by name. They may refer to each other, also in a circle. */
  readonly types?: Readonly<Record<string, readonly StructureNode[]>>;
}
