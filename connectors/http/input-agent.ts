import { randomUUID } from 'node:crypto';
import type { RequestListener } from 'node:http';
import express, { type Request, type Response } from 'express';
import type { EndpointSource, Exchange } from '../../schemas/connector.js';
import { quote } from '../../schemas/fault.js';
import type { Logger } from '../../schemas/logger.js';
import type { Profile } from '../../schemas/profile.js';
import { Spool } from '../file/spool.js';
import { Refusal, sendAnswer, sendRefusal, unconfirmed } from './answers.js';
import { readBody } from './request-body.js';

export const REQUEST_CONTEXT = '/dw/Request';

/** The HTTP side of all profiles: a body goes in, and the caller waits for what comes of it. */
export function createInputAgent(profiles: readonly Profile[], exchange: Exchange, log: Logger): RequestListener {
  async function take(profile: string, endpoint: EndpointSource, request: Request, response: Response): Promise<void> {
    const spool = new Spool();
    const id = randomUUID();
    try {
      await readBody(request, spool, endpoint.maxBytes);
      response.setHeader('Creel-Id', id);
      const document = { id, profile, content: spool.content(), traceparent: request.get('traceparent') };
      sendAnswer(response, await exchange.call(document, endpoint.timeoutMs), id);
    } catch (err) {
      if (err instanceof Refusal) {
        request.resume();
        sendRefusal(response, err);
      } else if (!request.readableAborted) {
        log.error({ err, id, profile }, 'could not take a request');
        sendRefusal(response, unconfirmed(503), id);
      }
    } finally {
      spool.close();
    }
  }

  const endpoints = express.Router({ caseSensitive: true });
  for (const { name, sources } of profiles) {
    for (const source of sources) {
      if (source.kind !== 'endpoint') continue;
      endpoints
        .route(`/${source.path}`)
        .post((request, response) => take(name, source, request, response))
        .all((_request, response) => {
          response.setHeader('Allow', 'POST');
          sendRefusal(response, new Refusal(405, 'method-not-allowed', 'this path takes a POST'));
        });
    }
  }

  return express()
    .disable('x-powered-by')
    .use(REQUEST_CONTEXT, endpoints)
    .use((request, response) => {
      const hint = `documents are posted to ${REQUEST_CONTEXT}/ and the path of a profile's http source`;
      sendRefusal(response, new Refusal(404, 'not-found', `no profile listens on ${quote(request.path)}`, hint));
    });
}
