import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { errorBody } from './errors';
import type { Logger } from './logging';
import { sendJson } from './server';

export const OPERATIONS_PATHS = { live: '/livez', ready: '/readyz', metrics: '/metrics' } as const;

export type OperationsHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void> | void;

export interface Operations {
  registry: Registry;
  log: Logger;
  isReady: () => boolean;
  /** Further handlers, by path. */
  handlers?: Record<string, OperationsHandler>;
}

/** A registry that already reports the process's own CPU, memory and event loop. */
export function createProcessRegistry(): Registry {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 100 });
  return registry;
}

/** Serves the port that no route reaches: probes and metrics. */
export function operationsListener({ registry, log, isReady, handlers }: Operations): RequestListener {
  const byPath = new Map<string, OperationsHandler>(Object.entries(handlers ?? {}))
    .set(OPERATIONS_PATHS.live, (_, response) => sendJson(response, 200, { status: 'UP' }))
    .set(OPERATIONS_PATHS.ready, (_, response) =>
      isReady() ? sendJson(response, 200, { status: 'UP' }) : sendJson(response, 503, { status: 'DOWN' }),
    )
    .set(OPERATIONS_PATHS.metrics, async (_, response) => {
      const text = await registry.metrics();
      response.writeHead(200, { 'content-type': registry.contentType }).end(text);
    });

  const handle: OperationsHandler = async (request, response) => {
    const path = request.url?.split('?')[0] ?? '';
    const handler = byPath.get(path);
    try {
      if (handler) await handler(request, response);
      else sendJson(response, 404, errorBody('not_found'));
    } catch (err) {
      log.debug({ err, path }, 'an operations request failed');
      if (response.headersSent) response.destroy();
      else sendJson(response, 503, errorBody('service_unavailable'));
    }
  };
  return (request, response) => void handle(request, response);
}
