import { createHash } from 'node:crypto';
import type { Batch } from '../brokers/broker.js';

const DOCUMENT_ID = /^[\w-]{1,160}$/;
const ANY_ID = /^[\w-]{1,160}(\.\d{1,15})?$/;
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

export function recordId(documentId: string, position: number): string {
  return `${documentId}.${position}`;
}

export function splitId(id: string): { documentId: string; position: number | undefined } {
  const [documentId = '', position] = id.split('.');
  return { documentId, position: position === undefined ? undefined : Number(position) };
}
