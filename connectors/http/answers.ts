import type { ServerResponse } from 'node:http';
import type { Answer } from '../../schemas/connector.js';
import { type Fault, INTERNAL_FAULT } from '../../schemas/fault.js';

/** A request that is turned down, with the status that says why. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }
}

export function sendRefusal(response: ServerResponse, { status, code, message, hint }: Refusal, id?: string): void {
  sendFaults(response, status, [{ code, message, place: {}, hint }], id);
}

export function sendAnswer(response: ServerResponse, answer: Answer, id: string): void {
  switch (answer.kind) {
    case 'output':
      send(response, answer.status, answer.contentType, answer.body);
      break;
    case 'nothing':
      response.writeHead(204).end();
      break;
    case 'rejected':
      sendFaults(response, answer.faults[0]?.code === INTERNAL_FAULT ? 500 : 422, answer.faults, id);
      break;
    case 'late':
      sendRefusal(response, answer.accepted ? acceptedButLate() : unconfirmed(504), id);
  }
}

function acceptedButLate(): Refusal {
  const hint = 'do not send it again: it would be booked twice';
  return new Refusal(504, 'deadline', 'there is no answer yet, but the document is kept and goes on', hint);
}

export function unconfirmed(status: number): Refusal {
  const hint = 'it may still go through, so look for its id before sending it again';
  return new Refusal(status, 'unconfirmed', 'the broker did not confirm that it has the document', hint);
}

function sendFaults(response: ServerResponse, status: number, faults: readonly Fault[], id: string | undefined): void {
  send(response, status, 'application/json', Buffer.from(`${JSON.stringify({ id, faults })}\n`));
}

// Express's own methods would add a charset, which may contradict the output's declaration.
function send(response: ServerResponse, status: number, contentType: string, body: Buffer): void {
  response.writeHead(status, {
    'Content-Type': contentType,
    'Content-Length': body.length,
    'X-Content-Type-Options': 'nosniff',
  });
  response.end(body);
}
