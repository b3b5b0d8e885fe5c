import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { text } from 'node:stream/consumers';
import { checkServerIdentity, TLSSocket } from 'node:tls';

const TIMEOUT_MS = 40_000;

/** The deployment under examination. */
export interface Site {
  url: URL;
  /** In place of what DNS says: `host` or `host:port`. */
  connectTo?: string;
  /** PEM text, in place of the public CAs. */
  ca?: string;
}

export interface Visit {
  method?: string;
  headers?: Record<string, string>;
  body?: object;
  /** For a request that carries no credential, so that a bad certificate does not hide the other faults. */
  anyCertificate?: boolean;
}

export interface Reply {
  status: number;
  headers: http.IncomingHttpHeaders;
  /** Undefined unless it is JSON. */
  body: unknown;
  sentAt: number;
  receivedAt: number;
  /** Undefined over plain HTTP. */
  certificate?: { fault: string | undefined; expiresAt: number };
}

export class NoAnswer extends Error {
  override name = 'NoAnswer';
}

const bare = (hostname: string) => hostname.replace(/^\[(.*)]$/, '$1');

export const isLoopback = ({ hostname }: URL): boolean => /(^|\.)localhost$|^127(\.\d+){3}$|^\[::1]$/.test(hostname);

/** One request on a connection of its own. It follows no redirect, and goes to no other host whatever the path. */
export async function visit(site: Site, path: string, { method, headers, body, anyCertificate }: Visit = {}) {
  const { url, connectTo, ca } = site;
  const name = bare(url.hostname);
  const via = connectTo === undefined ? url : new URL(`any://${connectTo}`);
  const sentAt = Date.now();
  try {
    const request = (url.protocol === 'https:' ? https : http).request({
      method,
      path,
      host: bare(via.hostname),
      port: via.port || url.port,
      headers: { host: url.host, 'user-agent': 'techcup doctor', 'content-type': 'application/json', ...headers },
      agent: false,
      signal: AbortSignal.timeout(TIMEOUT_MS),
      ca,
      servername: isIP(name) ? '' : name,
      checkServerIdentity: (_, certificate) => checkServerIdentity(name, certificate),
      rejectUnauthorized: !anyCertificate,
    });
    // An error in the middle of the body reaches the response as well.
    request.on('error', () => undefined).end(body && JSON.stringify(body));
    const [response] = (await once(request, 'response')) as [http.IncomingMessage];
    const { socket, statusCode: status = 0 } = response;
    const reply: Omit<Reply, 'body'> = {
      status,
      headers: response.headers,
      sentAt,
      receivedAt: Date.now(),
      certificate: socket instanceof TLSSocket ? certificateOf(socket) : undefined,
    };
    return { ...reply, body: parseJson(await text(response)) };
  } catch (error) {
    const { code, name, message } = error as NodeJS.ErrnoException;
    const reason = name === 'AbortError' ? `nothing in ${TIMEOUT_MS / 1000} s` : (code ?? message);
    throw new NoAnswer(`${url.origin}${path} gave no answer: ${reason}`);
  }
}

const certificateOf = (socket: TLSSocket) => ({
  fault: socket.authorized ? undefined : String(socket.authorizationError),
  expiresAt: Date.parse(socket.getPeerCertificate().valid_to),
});

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
