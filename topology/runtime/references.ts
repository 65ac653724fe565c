import type { PayloadStore, StoredContent } from '../../connectors/sql/payload-store.js';
import { bytesOf } from '../../schemas/content.js';
import type { Headers } from '../brokers/broker.js';
import { HEADER } from '../records/headers.js';
import { STORED_SELECTION } from './outbox.js';

export function hasReferences(headers: Headers): boolean {
  return headers[HEADER.payload] !== undefined || headers[HEADER.only]?.startsWith(STORED_SELECTION) === true;
}

export interface Resolved {
  readonly headers: Headers;
  /** Undefined if the value travelled inline. */
  readonly content: StoredContent | undefined;
}

/** Fetches what a record's headers refer to. Undefined if the store no longer has it. */
export async function resolveReferences(sent: Headers, payloads: PayloadStore): Promise<Resolved | undefined> {
  const { [HEADER.payload]: reference, ...headers }: Record<string, string> = sent;
  const only = headers[HEADER.only];
  if (only?.startsWith(STORED_SELECTION)) {
    const selection = await payloads.load(only.slice(STORED_SELECTION.length));
    if (!selection) return undefined;
    headers[HEADER.only] = bytesOf(selection).toString();
    selection.close();
  }
  if (reference === undefined) return { headers, content: undefined };
  const content = await payloads.load(reference);
  return content && { headers, content };
}
