import { Readable } from 'node:stream';
import { ERRORS } from '../../common/errors';
import { freePort } from '../../cli/local/ports';
import { eventually, expectError, send, sendRaw } from '../support/http';
import { tokenFor, useSystem } from '../support/stack';

const system = useSystem(async () => ({
  environment: { COMPETITION_SERVICE_URL: `http://127.0.0.1:${await freePort()}`, LOG_LEVEL: 'warn' },
}));
const token = tokenFor();

test('a sibling that is not there gives 503, and the others keep working', async () => {
  const response = await system.get('/api/competition', { token });
  expectError(response, 'service_unavailable');
  expect(response.headers['retry-after']).toBe('1');
  expect((await system.get('/api/teams', { token })).status).toBe(200);
});

test('a sibling’s own error passes untouched', async () => {
  system.siblings.teams.behaviour = (_, response) => response.writeHead(503).end('in its own words');
  expect(await system.get('/api/teams', { token })).toMatchObject({ status: 503, text: 'in its own words' });
  expect(system.siblings.teams.received).toHaveLength(1);
});

test.each([
  ['40 KB of headers', { 'x-padding': 'x'.repeat(40 * 1024) }],
  ['a 40 KB token', { authorization: `Bearer ${'x'.repeat(40 * 1024)}` }],
  ['200 headers', Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`x-${n}`, 'x']))],
])('%s get 431', async (_, headers) => {
  expectError(await system.get('/api/identity/me', { headers }), 'headers_too_large');
});

test('30 KB of headers pass Envoy and both Node services, and get their ordinary answer', async () => {
  expectError(await system.get('/api/teams', { token: 'x'.repeat(30 * 1024) }), 'invalid_token');
  expect((await system.post('/api/identity/refresh', { cookie: 'x'.repeat(30 * 1024) })).body.status).toBe(401);
});

test.each([
  ['no HTTP at all', 'hello\r\n\r\n'],
  ['no Host', 'GET /api/teams HTTP/1.1\r\nconnection: close\r\n\r\n'],
  [
    'two lengths',
    'POST /api/teams HTTP/1.1\r\nhost: a\r\ncontent-length: 1\r\ntransfer-encoding: chunked\r\n\r\n0\r\n\r\n',
  ],
  ['an unknown coding', 'POST /api/teams HTTP/1.1\r\nhost: a\r\ntransfer-encoding: gzip\r\n\r\n'],
  ['a control character', 'GET /api/teams HTTP/1.1\r\nhost: a\r\nx: a\0b\r\n\r\n'],
])('a request with %s gets 400 in our shape', async (_, text) => {
  expectError(await sendRaw(system.url, text), 'bad_request');
});

test('a body past the limit gets 413, whether or not it declares its length', async () => {
  const declared = `POST /api/teams HTTP/1.1\r\nhost: a\r\ncontent-length: ${17 * 1024 * 1024}\r\n\r\n`;
  expectError(await sendRaw(system.url, declared), 'body_too_large');
  const body = Readable.from([Buffer.alloc(10_000), Buffer.alloc(10_000)]);
  const headers = { 'content-type': 'application/json' };
  expectError(await system.post('/api/identity/login?key=in-the-query', { body, headers }), 'body_too_large');
  await eventually(() => expect(system.log.filter((line) => line.includes('"status":413'))).toHaveLength(2));
  expect(system.log.join()).not.toContain('in-the-query');
});

test.each([
  ['es', 'es'],
  ['ES-co,en;q=0.5', 'es'],
  ['fr, es;q=0.8', 'es'],
  ['en-US,es;q=0.9', 'en'],
  ['fr, en, es', 'en'],
  ['est', 'en'],
  ['*', 'en'],
])('for Accept-Language %s, Envoy and ext-authz answer in %s', async (accepted, language) => {
  const headers = { 'accept-language': accepted };
  expect((await system.get('/unknown', { headers })).body.error).toBe(ERRORS.not_found[language]);
  expect((await system.get('/api/teams', { headers })).body.error).toBe(ERRORS.missing_token[language]);
});

test('at LOG_LEVEL=warn the access log has only failures', async () => {
  const idOf = async (request) => (await system.get('/api/teams', request)).headers['x-request-id'];
  const [success, failure] = [await idOf({ token }), await idOf({})];
  await eventually(() => expect(system.log.join()).toContain(failure));
  expect(system.log.join()).not.toContain(success);
});

test('the gateway’s operations port gives probes and metrics by route, and no more of the admin interface', async () => {
  const operations = `http://127.0.0.1:${system.gateway.operations.port}`;
  const statusOf = async (method, path) => (await send(operations, { method, path })).status;
  await system.get('/api/teams', { token });
  expect((await send(operations, { path: '/metrics' })).text).toMatch(
    /^envoy_vhost_route_upstream_rq\{(.*,)?envoy_route="teams-service"[,}]/m,
  );
  expect([await statusOf('GET', '/livez'), await statusOf('GET', '/readyz')]).toEqual([200, 200]);
  for (const path of ['/config_dump', '/metrics/../config_dump', '/quitquitquit', '/stats']) {
    expect([await statusOf('GET', path), await statusOf('POST', path)]).toEqual([404, 404]);
  }
});
