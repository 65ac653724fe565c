/** A number exactly as it was written, in JSON's grammar. It never passes through a float. */
export class NumberText {
  constructor(readonly text: string) {}
}

export type Scalar = string | boolean | NumberText;

/** JSON's data model, with exact numbers and with keys in their written order, which plain objects do not keep. */
export type Tree = Scalar | null | Tree[] | Map<string, Tree>;
