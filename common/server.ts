import { once } from 'node:events';
import { createServer, STATUS_CODES, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { errorBody } from './errors';
import { MAX_HEADER_KB } from './headers';

export interface RunningServer {
  port: number;
  /** Keeps serving, but asks each client to reconnect, which takes it to another replica. */
  drain(): void;
  /** Stops listening, and resolves when the requests under way have been answered. */
  close(): Promise<void>;
}

/** Far longer than Envoy keeps an idle connection, so that Envoy is always the one to close it. */
const KEEP_ALIVE_MS = 65_000;

/** Longer than any request to our services may take. */
const CLOSE_DEADLINE_MS = 20_000;

/** A burst may open all of a gateway's 1,024 connections at once, and past Node's default of 511 they time out. */
const BACKLOG = 4_096;

export async function serve(
  listener: RequestListener,
  address: { host: string; port: number },
): Promise<RunningServer> {
  let draining = false;
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, maxHeaderSize: 2 * MAX_HEADER_KB * 1024 };
  const server = createServer(options, (request, response) => {
    if (draining) response.setHeader('connection', 'close');
    listener(request, response);
  });
  server.on('clientError', refuseMalformed);
  await once(server.listen({ ...address, backlog: BACKLOG }), 'listening');

  return {
    port: (server.address() as AddressInfo).port,
    drain() {
      draining = true;
    },
    async close() {
      draining = true;
      const sweep = setInterval(() => server.closeIdleConnections(), 50);
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_DEADLINE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  const text = JSON.stringify(body);
  response.writeHead(status, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(text) });
  response.end(text);
}

// Node's own refusals have no body.
function refuseMalformed(error: NodeJS.ErrnoException, socket: Duplex): void {
  if (!socket.writable) return void socket.destroy();
  const refusals = { HPE_HEADER_OVERFLOW: 'headers_too_large', ERR_HTTP_REQUEST_TIMEOUT: 'request_timeout' } as const;
  const body = errorBody(Object.entries(refusals).find(([code]) => code === error.code)?.[1] ?? 'bad_request');
  const head = `HTTP/1.1 ${body.status} ${STATUS_CODES[body.status] ?? ''}\r\ncontent-type: application/json`;
  socket.end(`${head}\r\nconnection: close\r\n\r\n${JSON.stringify(body)}`, () => socket.destroy());
}
