import { z } from 'zod';
import { ConfigError, type ConfigPath } from '../../schemas/config-error.js';
import { DocumentInspector, type InspectedDocument, type Mismatch, type Steps } from './document.js';
import { itemsOf, oneOrMore } from './one-or-more.js';

export const expressions = oneOrMore(z.string().trim().min(1));
type Expressions = z.infer<typeof expressions>;

/** The keys that the json and xml inspectors share. `language` names their expressions. */
export function pathShape(language: string): Record<'path' | 'optional', z.ZodOptional<typeof expressions>> {
  return {
    path: expressions.optional().describe(`One ${language} expression or a list. Each must find something.`),
    optional: expressions.optional().describe('Expressions that decide nothing; `creel inspect --explain` tries them.'),
  };
}

export type PathOptions = Expressions | { path?: Expressions | undefined; optional?: Expressions | undefined };

/** Accepts a document of its format in which every mandatory expression finds something. */
export abstract class PathInspector<Query extends { readonly source: string }> extends DocumentInspector {
  readonly mandatory: readonly Query[];
  readonly optional: readonly Query[];

  constructor(options: PathOptions, compile: (source: string, path: ConfigPath) => Query) {
    super();
    const isBare = typeof options === 'string' || Array.isArray(options);
    this.mandatory = (isBare ? itemsOf(options) : itemsOf(options.path, 'path')).map((item) => compile(...item));
    this.optional = isBare ? [] : itemsOf(options.optional, 'optional').map((item) => compile(...item));
    if (this.mandatory.length === 0 && this.optional.length > 0) {
      const message = 'at least one expression must be mandatory';
      throw new ConfigError([{ path: ['optional'], at: 'key', message, hint: 'put it under path' }]);
    }
  }

  protected abstract formatMismatch(document: InspectedDocument): Mismatch;

  protected abstract finds(query: Query, document: InspectedDocument): Steps<boolean>;

  /** What may be added to "finds nothing". */
  protected advice?(query: Query, document: InspectedDocument): string | undefined;

  *examine(document: InspectedDocument): Steps<Mismatch> {
    const mismatch = this.formatMismatch(document);
    if (mismatch !== undefined) return mismatch;
    for (const query of this.mandatory) {
      if (!(yield* this.finds(query, document)))
        return `${query.source} finds nothing${this.advice?.(query, document) ?? ''}`;
    }
    return undefined;
  }

  override *remarks(document: InspectedDocument): Steps<string[]> {
    const remarks: string[] = [];
    for (const query of this.formatMismatch(document) === undefined ? this.optional : []) {
      const found = yield* this.finds(query, document);
      remarks.push(`the optional ${query.source} finds ${found ? 'something' : 'nothing'}`);
    }
    return remarks;
  }
}
