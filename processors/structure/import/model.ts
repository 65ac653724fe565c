import { FaultError, type Place } from '../../../schemas/fault.js';
import type { ValueType } from '../../../schemas/structure.js';

/** What an XSD and a DTD have in common, before any option is applied. */
export interface Schema {
  /** The elements that can be a document's root. */
  readonly elements: readonly Element[];
  /** Those of them that most likely are. */
  likelyRoots(): readonly Element[];
}

export interface Value {
  readonly type: ValueType;
  readonly values?: readonly string[] | undefined;
  readonly default?: string | undefined;
}

export interface Named {
  /** The local name. */
  readonly name: string;
  readonly namespace?: string | undefined;
  readonly remark?: string | undefined;
  readonly nillable?: boolean | undefined;
}

export interface Attribute extends Named {
  readonly required: boolean;
  readonly value?: Value | undefined;
}

export interface Element extends Named {
  /** Found on demand, since elements may hold each other. */
  type(): ElementType;
}

export interface ElementType {
  readonly value?: Value | undefined;
  readonly content?: Content | undefined;
}

/** The attributes and children of a type. It is one object wherever the type is used, which is how recursion shows. */
export interface Content {
  readonly name: string;
  readonly attributes: readonly Attribute[];
  readonly particle?: Particle | undefined;
}

export interface Occurs {
  readonly min: number;
  /** `Infinity` for unbounded. */
  readonly max: number;
}

export type Particle = Occurs &
  (
    | { readonly kind: 'element'; readonly element: Element }
    | { readonly kind: 'any'; readonly admits: (namespace: string | undefined) => boolean }
    | { readonly kind: 'sequence' | 'choice' | 'all'; readonly members: readonly Particle[] }
  );

export const ONCE: Occurs = { min: 1, max: 1 };
export const TEXT: Value = { type: 'text' };
export const ANY_NAME = '*';
export const ANY_ATTRIBUTE: Attribute = { name: ANY_NAME, required: false };
export const ANY_ELEMENTS: Particle = { kind: 'any', min: 0, max: Infinity, admits: () => true };
export const ANYTHING: ElementType = {
  value: TEXT,
  content: { name: 'anyType', attributes: [ANY_ATTRIBUTE], particle: ANY_ELEMENTS },
};

const LONGEST_REMARK = 240;

export function remarkOf(text: string): string | undefined {
  const remark = text.trim().replace(/\s+/g, ' ');
  if (remark.length <= LONGEST_REMARK) return remark || undefined;
  return `${remark.slice(0, LONGEST_REMARK).replace(/ \S*$/, '')}…`;
}

export function localName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1);
}

export function schemaFault(code: string, message: string, place: Place, hint?: string): FaultError {
  return new FaultError(hint === undefined ? { code, message, place } : { code, message, place, hint });
}

/** Computes each key's result once. */
export function remembered<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const results = new Map<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as Result;
  };
}
