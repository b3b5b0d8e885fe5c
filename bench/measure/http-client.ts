import { once } from 'node:events';
import { Agent, request, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';

export interface Call {
  method?: string;
  path: string;
  headers?: Record<string, string>;
  json?: unknown;
  /** Any other status fails the benchmark: a refusal is quick, and would pass for speed. Default: 200. */
  expect?: readonly number[];
}

export interface HttpClient {
  send(call: Call): Promise<{ status: number; headers: IncomingHttpHeaders; body: string }>;
  stop(): Promise<void>;
}

/** On node:http, which takes far less of the shared cores than `fetch` does. */
export function httpClient(baseUrl: string, always: Record<string, string> = {}): HttpClient {
  // Idle connections go before the server would close them under a request.
  const agent = new Agent({ keepAlive: true, timeout: 4_000 });
  const { hostname, port, pathname } = new URL(baseUrl);
  const prefix = pathname.replace(/\/$/, '');
  return {
    async send({ method = 'GET', path, headers, json, expect = [200] }) {
      const all = { ...always, ...headers, ...(json !== undefined && { 'content-type': 'application/json' }) };
      const sent = request({ hostname, port, path: prefix + path, method, headers: all, agent });
      const [response] = (await once(sent.end(JSON.stringify(json)), 'response')) as [IncomingMessage];
      const [status = 0, body] = [response.statusCode, await text(response)];
      if (!expect.includes(status)) throw new Error(`${method} ${path} answered ${status}: ${body.slice(0, 200)}`);
      return { status, headers: response.headers, body };
    },
    stop() {
      agent.destroy();
      return Promise.resolve();
    },
  };
}
