import { request } from 'node:http';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ERRORS } from '../../common/errors';

/**
 * Sends a request with its path and headers exactly as given, which `fetch` would tidy. `from` is the loopback address
 * to send from; `json`, `token` and `cookie` (a refresh token) are shorthands.
 */
export function send(url, { method = 'GET', path, headers = {}, json, body, token, cookie, from, agent = false }) {
  const payload = json === undefined ? body : JSON.stringify(json);
  const all = {
    ...(json !== undefined && { 'content-type': 'application/json' }),
    ...(token && { authorization: `Bearer ${token}` }),
    ...(cookie && { cookie: `refresh_token=${cookie}` }),
    ...headers,
  };
  return new Promise((resolve, reject) => {
    const outgoing = request(url, { method, path, headers: all, localAddress: from, agent }, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
      response.on('end', () => resolve(reply(response.statusCode, response.headers, Buffer.concat(chunks).toString())));
    });
    outgoing.on('error', reject);
    if (payload?.pipe) payload.pipe(outgoing);
    else outgoing.end(payload);
  });
}

/** Writes bytes that need not be valid HTTP, and reads until the server closes the connection. */
export function sendRaw(url, text) {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    let received = '';
    const socket = connect(port, hostname, () => socket.write(text));
    socket.on('data', (chunk) => (received += chunk)).on('error', reject);
    socket.on('end', () => {
      const [head, body] = received.split('\r\n\r\n');
      const [statusLine, ...lines] = head.split('\r\n');
      const headers = Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2)));
      resolve(reply(Number(statusLine.split(' ')[1]), headers, body));
    });
  });
}

function reply(status, headers, text) {
  const cookie = /^refresh_token=([^;]*)/.exec(headers['set-cookie']?.[0] ?? '')?.[1];
  const body = text && headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
  return { status, headers, text, body, cookie };
}

/** The one error shape, with this code. */
export function expectError(response, code) {
  const { status } = ERRORS[code];
  expect({ status: response.status, body: response.body ?? response.text }).toEqual({
    status,
    body: { error: expect.any(String), code, status },
  });
  expect(response.headers['x-request-id']).toMatch(/^[0-9a-f-]{36}$/);
}

/** Repeats a check until it no longer throws. The deadline only ends a test that would never pass. */
export async function eventually(check, deadlineMs = 30_000) {
  const deadline = Date.now() + deadlineMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(25);
    }
  }
}
