import { setTimeout as sleep } from 'node:timers/promises';
import { route, service } from '../../charts';
import { LIMITS } from '../../charts/envoy/limits';
import defaultRoutes from '../../charts/routes';
import { envoyAdmin } from '../../cli/local/envoy-admin';
import { ERRORS } from '../../common/errors';
import { eventually, expectError } from '../support/http';
import { logOut, register } from '../support/people';
import { FRONTEND, MEMORY_ON_AND_OFF, tokenFor, useSystem } from '../support/stack';
import { echoOf, echoWebSockets, handshake, subscribe } from './live';

// The limits that a stream must outlast, made short enough to wait for.
const SHORT_MS = 2_000;
Object.assign(LIMITS, { streamIdleMs: SHORT_MS, requestMs: SHORT_MS, upstreamConnectionMs: SHORT_MS });

const scores = service({ name: 'scores', port: 1 });
const streaming = (id, options) => route({ id, path: `/${id}/**`, stream: true, to: scores, ...options });
const routes = [
  ...defaultRoutes,
  streaming('live'),
  streaming('open', { public: true }),
  streaming('tight', { bodyLimit: '1KB', timeout: `${SHORT_MS}ms` }),
  streaming('referees', { roles: ['REFEREE'] }),
  streaming('limited', { public: true, rateLimit: { requests: 2, per: '1h' } }),
  route({ id: 'closed', path: '/closed', deny: true }),
  route({ id: 'plain', path: '/plain', to: scores }),
];
const token = tokenFor();
const bearer = (value = token) => ({ protocols: [`bearer.${value}`] });

function useScores(options) {
  const system = useSystem({ routes, ...options });
  let sockets;
  beforeAll(() => (sockets = echoWebSockets(system.siblings.scores)));
  beforeEach(() => {
    system.listeners = [];
    system.siblings.scores.behaviour = ({ headers, url }, response) => {
      if (headers.accept !== 'text/event-stream') return response.end();
      system.listeners.push(response.setHeader('content-type', 'text/event-stream'));
      if (!url.endsWith('/late')) response.write(':\n\n');
    };
  });
  afterEach(() => {
    sockets.clients.forEach((socket) => socket.terminate());
    system.listeners.forEach((response) => response.destroy());
  });
  return system;
}

describe.each(MEMORY_ON_AND_OFF)('with memory $memory', ({ rememberDecisions }) => {
  const system = useScores({ rememberDecisions });

  test('a token’s expiry ends its streams, however they showed it and however often it was used', async () => {
    const exp = Math.ceil(Date.now() / 1000) + 4;
    const short = tokenFor({ exp });
    for (let n = 0; n < 10; n++) await system.get('/plain', { token: short });
    const streams = await Promise.all([
      handshake(system, '/live', bearer(short)),
      handshake(system, '/live', { token: short }),
      subscribe(system, '/live', { token: short }),
    ]);
    const unanswered = subscribe(system, '/live/late', { token: short });
    for (const { closed } of streams) expect(await closed).toBeGreaterThanOrEqual(exp * 1000 - 50);
    await (
      await unanswered
    ).closed;
    expect(system.listeners).toHaveLength(2);
    expectError(await handshake(system, '/live', bearer(short)), 'token_expired');
  });

  test('roles hold for streams', async () => {
    expectError(await handshake(system, '/referees', bearer()), 'forbidden');
    expect((await subscribe(system, '/referees', { token })).response.statusCode).toBe(403);
    expect(system.siblings.scores.received).toEqual([]);
    expect((await handshake(system, '/referees', bearer(tokenFor({ role: 'REFEREE' })))).status).toBe(101);
  });
});

describe('on a route with stream', () => {
  const system = useScores();

  test.each([
    ['alone', [`bearer.${token}`], `bearer.${token}`, undefined],
    ['before the application’s', [`bearer.${token}`, 'scores', 'v2'], 'scores', ['scores, v2']],
    ['after the application’s', ['scores', `bearer.${token}`], 'scores', ['scores']],
  ])('a token as a subprotocol %s names the person, and is not passed on', async (_, protocols, chosen, forwarded) => {
    const stream = await handshake(system, '/live', { protocols, origin: FRONTEND });
    expect([stream.socket.protocol, await echoOf(stream, 'gol')]).toEqual([chosen, 'gol']);
    const { headers } = system.siblings.scores.last();
    expect(headers).toMatchObject({ 'x-user-id': ['9001'], 'x-user-role': ['PLAYER'] });
    expect(headers['sec-websocket-protocol']).toEqual(forwarded);
    expect(JSON.stringify(headers)).not.toContain(token);
    expect(Object.keys(headers).filter((name) => /origin|techcup|envoy-upstream/.test(name))).toEqual([]);
  });

  test('a public one ignores a stale token, and does not pass it on either', async () => {
    expect((await handshake(system, '/open', bearer('stale'))).status).toBe(101);
    expect(JSON.stringify(system.siblings.scores.last())).not.toContain('stale');
  });

  test.each([
    ['no token', '/live', {}, 'missing_token'],
    ['a token in the query', `/live?access_token=${token}`, {}, 'missing_token'],
    ['a broken subprotocol token', '/live', bearer('junk'), 'invalid_token'],
    ['a broken header beside a good subprotocol', '/live', { token: 'junk', ...bearer() }, 'invalid_token'],
    ['an unlisted origin', '/live', { ...bearer(), origin: 'https://other.test' }, 'origin_not_allowed'],
    ['a part of a listed origin', '/live', { token, origin: FRONTEND.slice(0, -1) }, 'origin_not_allowed'],
    ['the origin null, on a public route', '/open', { origin: 'null' }, 'origin_not_allowed'],
    ['a route without stream', '/plain', bearer(), 'websocket_not_allowed'],
    ['a route of identity', '/api/identity/login', {}, 'websocket_not_allowed'],
    ['a denied route', '/closed', bearer(), 'forbidden'],
    ['no route', '/unknown', bearer(), 'not_found'],
  ])('a handshake with %s is refused, and no token is logged', async (_, path, options, code) => {
    const refusal = await handshake(system, path, options);
    expectError(refusal, code);
    expect(system.siblings.scores.received).toEqual([]);
    await eventually(() => expect(system.log.join()).toContain(refusal.headers['x-request-id']));
    expect(system.log.join()).not.toContain(token);
  });

  test('a refusal is in the client’s language', async () => {
    const { body } = await handshake(system, '/live', { headers: { 'accept-language': 'es' } });
    expect(body.error).toBe(ERRORS.missing_token.es);
  });

  test('a page on the gateway’s own origin needs no listing', async () => {
    expect((await handshake(system, '/live', { ...bearer(), origin: system.url })).status).toBe(101);
  });

  test('a WebSocket may send more than the body limit, and a body may not', async () => {
    const message = 'x'.repeat(200_000);
    expect(await echoOf(await handshake(system, '/tight', { token }), message)).toBe(message);
    for (const headers of [{}, { upgrade: 'websocket' }]) {
      expectError(await system.post('/tight', { token, headers, body: 'x'.repeat(1025) }), 'body_too_large');
    }
  });

  test('silent streams outlast every time-out, and an answer that never begins does not', async () => {
    const socket = await handshake(system, '/tight', { token });
    const begun = await subscribe(system, '/tight', { token });
    const late = subscribe(system, '/tight/late', { token });
    await eventually(() => expect(system.listeners).toHaveLength(2));
    system.siblings.scores.behaviour = () => {};
    expectError(await system.get('/tight', { token }), 'service_timeout');
    await sleep(SHORT_MS / 2);

    system.listeners.forEach((response) => response.write('data: gol\n\n'));
    for (const { events } of [begun, await late]) await eventually(() => expect(events).toContain('data: gol\n\n'));
    expect(begun.response.headers['x-accel-buffering']).toBe('no');
    expect(await echoOf(socket, 'gol')).toBe('gol');
  });

  test('a client cannot choose how long its stream lasts', async () => {
    const short = tokenFor({ exp: Math.ceil(Date.now() / 1000) + 4 });
    const headers = { authorization: `Bearer ${short}`, 'x-envoy-upstream-stream-duration-ms': '0' };
    await expect((await handshake(system, '/live', { headers })).closed).resolves.toBeDefined();
  });

  test('handshakes and other requests share the rate limit', async () => {
    expect([(await handshake(system, '/limited')).status, (await system.get('/limited')).status]).toEqual([101, 200]);
    expectError(await handshake(system, '/limited'), 'rate_limited');
  });

  test('after a logout no new stream opens, and an open one lasts as long as its token', async () => {
    const ana = await register(system);
    const stream = await handshake(system, '/live', bearer(ana.token));
    await logOut(system, ana);
    await eventually(async () => expectError(await handshake(system, '/live', bearer(ana.token)), 'token_revoked'));
    expect(await echoOf(stream, 'gol')).toBe('gol');
  });

  test('2,000 open streams leave ordinary requests their connections', async () => {
    const open = (n) => (n % 2 ? handshake(system, '/open') : subscribe(system, '/open'));
    const streams = [];
    while (streams.length < 2_000) streams.push(...(await Promise.all(Array.from({ length: 50 }, (_, n) => open(n)))));
    expect([system.listeners.length, streams.filter(({ status }) => status === 101).length]).toEqual([1_000, 1_000]);
    expect((await system.get('/plain', { token })).status).toBe(200);
    expect(await envoyAdmin(system.gateway.adminPort).activeRequests()).toBe(0);
    expect(await echoOf(streams[1], 'gol')).toBe('gol');
  }, 120_000);
});
