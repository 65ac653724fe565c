/** What passes between the thread that runs pdf.js and the rest of Creel. */
export interface Job {
  readonly bytes: Uint8Array;
  readonly maxPages: number;
}

/** A run of text as it is drawn, which may be several words or a part of one. */
export interface Piece {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** The way that the baseline runs, in degrees counter-clockwise. */
  readonly angle: number;
  /** Along the baseline. */
  readonly length: number;
  readonly size: number;
}

export interface FormField {
  readonly name: string;
  readonly value: string;
}

export type Extraction =
  | {
      readonly kind: 'read';
      readonly pages: readonly (readonly Piece[])[];
      readonly fields: readonly FormField[];
      /** The file's index of objects was wrong, and they were found by searching. */
      readonly isReindexed: boolean;
    }
  | { readonly kind: 'damaged'; readonly reason: string }
  | { readonly kind: 'too-many-pages'; readonly pages: number }
  | { readonly kind: 'encrypted' | 'xfa' | 'out-of-memory' | 'out-of-time' };
