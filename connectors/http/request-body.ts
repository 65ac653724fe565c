import type { IncomingMessage } from 'node:http';
import type { Spool } from '../file/spool.js';
import { Refusal } from './answers.js';

/** Takes the body as it is, whatever its media type. It throws a {@link Refusal} for one that it must not take. */
export async function readBody(request: IncomingMessage, spool: Spool, maxBytes: number): Promise<void> {
  const { 'content-encoding': encoding = 'identity', 'content-type': type = '' } = request.headers;
  if (encoding.toLowerCase() !== 'identity' || /^multipart\//i.test(type)) {
    const hint = 'send the document itself as the body, as curl --data-binary @FILE does';
    throw new Refusal(415, 'unsupported-body', 'a compressed or multipart body cannot be read', hint);
  }
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge(maxBytes);
  // Leaving the loop must not destroy the connection, which the refusal still needs.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    spool.write(chunk as Buffer);
    if (spool.size > maxBytes) throw tooLarge(maxBytes);
  }
  if (spool.size === 0) throw new Refusal(400, 'empty-document', 'the request has no body');
}

function tooLarge(maxBytes: number): Refusal {
  const hint = 'raise maxSize on the http source, or drop the file in a folder';
  return new Refusal(413, 'too-large', `the body is larger than ${maxBytes} bytes`, hint);
}
