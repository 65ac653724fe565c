export interface Amount {
  readonly count: number;
  readonly direction: 'first' | 'last' | undefined;
}

export interface Tag {
  readonly name: string;
  readonly lineNumber: number | undefined;
  /** `label` is set if no tag has the name, which then stands for a text. */
  readonly linesAfter: { readonly count: number; readonly tag: string; readonly label?: RegExp } | undefined;
  /** Plain text, as a pattern for the sake of `IgnoreCase`. */
  readonly beginsAfter: RegExp | undefined;
  readonly endsBefore: RegExp | undefined;
  readonly characters: Amount | undefined;
  readonly firstWord: number | undefined;
  readonly lastWord: number | undefined;
  readonly words: Amount | undefined;
  readonly trim: boolean;
}

export type Entry = readonly [key: string, value: string];

/** One `Profile` of a rule file. */
export interface Rules {
  readonly name: string;
  readonly lineFrom: number;
  readonly lineTo: number;
  readonly ignoreEmptyLines: boolean;
  readonly fixValues: readonly Entry[];
  readonly replacements: readonly (readonly [old: string, replacement: string])[];
  readonly withFormData: boolean;
  readonly tags: readonly Tag[];
}
