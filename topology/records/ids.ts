import { createHash } from 'node:crypto';
import type { Batch } from '../brokers/broker.js';

const DOCUMENT_ID = /^[\w-]{1,160}$/;
const ANY_ID = /^[\w-]{1,160}(~\d{1,15})?(\.\d{1,15})?$/;
const INCARNATION_DIGITS = 16;

export function isDocumentId(id: string): boolean {
  return DOCUMENT_ID.test(id);
}

/** An id names a file, so one that was read from a topic is checked first. */
export function isId(id: string): boolean {
  return ANY_ID.test(id);
}

/** Several profiles may read one topic, and each makes a document of its own from a record. */
export function topicDocumentId({ incarnation, partition }: Batch, offset: number, profile?: string): string {
  const id = `${incarnation.slice(0, INCARNATION_DIGITS)}-${partition}-${offset}`;
  return profile === undefined ? id : `${id}-${profile}`;
}

/** For a document that is another profile's output: when that is repeated at a new offset, this id stays. */
export function derivedDocumentId(outputId: string, profile = ''): string {
  return createHash('sha256').update(`${outputId} ${profile}`).digest('hex').slice(0, 32);
}

export function partId(documentId: string, part: number): string {
  return `${documentId}~${part}`;
}

/** `holderId` is a document's or a part's. */
export function recordId(holderId: string, position: number): string {
  return `${holderId}.${position}`;
}

export interface IdParts {
  readonly documentId: string;
  readonly holderId: string;
  readonly part: string | undefined;
  readonly position: number | undefined;
}

export function splitId(id: string): IdParts {
  const [holderId = '', position] = id.split('.');
  const [documentId = '', part] = holderId.split('~');
  return { documentId, holderId, part, position: position === undefined ? undefined : Number(position) };
}
