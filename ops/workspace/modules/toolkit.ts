/** A document, as a user's own inspector or preparser gets it. */
export interface CustomDocument {
  readonly fileName: string | undefined;
  /** In bytes. */
  readonly size: number;
  /** A copy of the whole document, made when it is first asked for. */
  readonly bytes: Buffer;
  /** The whole document, decoded as Creel's parsers decode it. */
  readonly text: string;
  /** A copy of some of its bytes, for a document of any size. */
  slice(start: number, end: number): Buffer;
}

/** What the profile gives after the name, or `{}`. */
type AnyOptions = Readonly<Record<string, unknown>>;

export type CustomInspector<Options = AnyOptions> = (document: CustomDocument, options: Options) => boolean;

/** A string stands for its UTF-8. */
export type CustomPart = string | Uint8Array | { readonly content: string | Uint8Array; readonly fileName?: string };

export type CustomPreparser<Options = AnyOptions> = (
  document: CustomDocument,
  options: Options,
) => CustomPart | readonly CustomPart[] | Promise<CustomPart | readonly CustomPart[]>;

/** Arguments are text, so that a number keeps every digit. Null and undefined leave the field out. */
export type CustomFunction = (...args: string[]) => string | number | bigint | boolean | null | undefined;

/** What a module adds, by the names that profiles use. */
export interface CustomModule {
  readonly inspectors?: Readonly<Record<string, CustomInspector<never>>>;
  readonly preparsers?: Readonly<Record<string, CustomPreparser<never>>>;
  readonly functions?: Readonly<Record<string, CustomFunction>>;
}

export function defineInspector<Options = AnyOptions>(inspector: CustomInspector<Options>): CustomInspector<Options> {
  return inspector;
}

export function definePreparser<Options = AnyOptions>(preparser: CustomPreparser<Options>): CustomPreparser<Options> {
  return preparser;
}

export function defineFunction<Implementation extends CustomFunction>(implementation: Implementation): Implementation {
  return implementation;
}

export function defineModule(module: CustomModule): CustomModule {
  return module;
}

/** A registered symbol, since a module may import another copy of this package than the one that runs it. */
export const REJECTED = Symbol.for('creel.rejected');

/** Rejects the document, or the record, with a message for whoever sent it. */
export function reject(message: string): never {
  throw Object.assign(new Error(message), { [REJECTED]: true });
}

/** Handed to a module whose default export is a function, so that it needs no import. */
export const toolkit = Object.freeze({ defineInspector, definePreparser, defineFunction, defineModule, reject });
export type Toolkit = typeof toolkit;
