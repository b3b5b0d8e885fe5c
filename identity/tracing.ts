import { subscribe } from 'node:diagnostics_channel';
import type { RequestListener } from 'node:http';
import type { Response } from 'express';
import type { Sequelize } from 'sequelize';
import type { Call, Tracer } from '../common/tracing';
import type { Context } from './core/context';
import { sqlState } from './platform/database/connection';

/** Gives the API's listener, with a span for each request, and under it for each statement and each call to a sibling. */
export function traceService(
  tracer: Tracer,
  { api, context }: { api: RequestListener; context: Context },
): RequestListener {
  traceStatements(tracer, context.database.pool);
  traceSiblings(tracer, { users: context.settings.USERS_SERVICE_URL, teams: context.settings.TEAMS_SERVICE_URL });
  return tracer.serve(
    api,
    (_, response) => (response as Response<unknown, { endpoint?: string }>).locals.endpoint ?? 'other',
  );
}

/** A statement's verb and first table. Sequelize's models write values into the text, so no more of it may be shown. */
export function summarise(sql: string): string {
  const [beforeAnyText = ''] = sql.split("'", 1);
  const verb = /^\s*([A-Z]+)/.exec(beforeAnyText)?.[1] ?? 'SQL';
  const table = /\b(?:FROM|INTO|UPDATE)\s+"?([a-z_]+)\b(?!\()/.exec(beforeAnyText)?.[1];
  return table === undefined ? verb : `${verb} ${table}`;
}

// Models and transactions all come through `query`. Sequelize's hooks see neither a failure nor the wait for a connection.
function traceStatements(tracer: Tracer, pool: Sequelize): void {
  const query = pool.query.bind(pool);
  pool.query = (async (...args: Parameters<typeof query>) => {
    const [sql] = args;
    const call = tracer.call(summarise(typeof sql === 'string' ? sql : sql.query), { 'db.system.name': 'postgresql' });
    try {
      const result = await query(...args);
      call?.end();
      return result;
    } catch (error) {
      call?.end({ failure: sqlState(error) ?? (error as Error).name });
      throw error;
    }
  }) as typeof query;
}

/** What `fetch` publishes about each request. */
interface FetchEvent {
  request: { origin: string; method: string; addHeader(name: string, value: string): void };
  response: { statusCode: number };
  error: NodeJS.ErrnoException;
}

// A path may hold an email, so a span has only the sibling and the method. Other servers are not told of the trace.
function traceSiblings(tracer: Tracer, origins: Record<string, string>): void {
  const calls = new WeakMap<object, Call>();
  const on = (name: string, listener: (event: FetchEvent) => void) =>
    subscribe(`undici:request:${name}`, (event) => listener(event as FetchEvent));
  const end = (request: object, outcome: Parameters<Call['end']>[0]) => {
    calls.get(request)?.end(outcome);
    calls.delete(request);
  };

  on('create', ({ request }) => {
    const sibling = Object.keys(origins).find((name) => origins[name] === request.origin);
    const call = sibling && tracer.call(`${request.method} ${sibling}`, { 'peer.service': sibling });
    if (!call) return;
    request.addHeader('traceparent', call.traceparent);
    calls.set(request, call);
  });
  on('headers', ({ request, response }) => end(request, { status: response.statusCode }));
  on('error', ({ request, error }) =>
    end(request, { failure: typeof error.code === 'string' ? error.code : error.name }),
  );
}
