import type { RequestListener } from 'node:http';
import express from 'express';

export type NodeState = 'starting' | 'ready' | 'stopping';

/** What an orchestrator asks: is the process alive, and should it be sent callers? */
export function createAdmin(state: () => NodeState): RequestListener {
  return express()
    .disable('x-powered-by')
    .get('/healthz', (_request, response) => {
      response.json({ status: 'alive' });
    })
    .get('/readyz', (_request, response) => {
      response.status(state() === 'ready' ? 200 : 503).json({ status: state() });
    });
}
