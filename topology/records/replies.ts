import type { Answer } from '../../schemas/connector.js';
import type { Content } from '../../schemas/content.js';
import type { Fault } from '../../schemas/fault.js';
import type { Headers } from '../brokers/broker.js';
import type { Outbox } from '../runtime/outbox.js';
import { HEADER, RECORD_VERSION } from './headers.js';

export type Reply =
  | { readonly kind: 'output'; readonly status: number; readonly contentType: string; readonly body: Content }
  | Extract<Answer, { kind: 'nothing' | 'rejected' }>;

export function addReply(outbox: Outbox, topic: string, id: string, reply: Reply): void {
  const headers = { [HEADER.version]: RECORD_VERSION, [HEADER.id]: id, [HEADER.answer]: reply.kind };
  if (reply.kind === 'output') {
    const described = { ...headers, [HEADER.status]: String(reply.status), [HEADER.contentType]: reply.contentType };
    outbox.add(topic, null, reply.body, described);
  } else {
    outbox.add(topic, null, reply.kind === 'rejected' ? JSON.stringify(reply.faults) : '', headers);
  }
}

export function readReply(headers: Headers, body: Buffer): Answer {
  switch (headers[HEADER.answer]) {
    case 'nothing':
      return { kind: 'nothing' };
    case 'rejected':
      return { kind: 'rejected', faults: JSON.parse(body.toString()) as Fault[] };
    default:
      return {
        kind: 'output',
        status: Number(headers[HEADER.status]),
        contentType: headers[HEADER.contentType] ?? 'application/octet-stream',
        body,
      };
  }
}
