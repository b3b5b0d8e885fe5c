import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';
import { HEADERS } from '../../common/headers';
import type { Logger } from '../../common/logging';
import type { Metrics } from '../platform/metrics';

const REQUEST_ID = /^[!-~]{1,128}$/;

/** nginx's number for a client that left before the answer. */
const CLIENT_LEFT = 499;

/** Gives each request its id, one line in the log and one observation. Neither holds a URL, header or body. */
export function observeRequests(log: Logger, { requestDuration }: Metrics): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    const given = request.get(HEADERS.requestId) ?? '';
    const requestId = REQUEST_ID.test(given) ? given : randomUUID();
    response.setHeader(HEADERS.requestId, requestId);
    response.once('close', () => {
      const elapsedMs = performance.now() - started;
      // The metric's label and the log's field have OpenAPI's word for an endpoint.
      const { endpoint: operation = 'other', code } = response.locals as { endpoint?: string; code?: string };
      const status = response.headersSent ? response.statusCode : CLIENT_LEFT;
      requestDuration.observe({ operation, status }, elapsedMs / 1000);
      const line = { requestId, method: request.method, operation, status, code, durationMs: Math.round(elapsedMs) };
      log[status >= 500 ? 'warn' : 'info'](line, 'request');
    });
    next();
  };
}
