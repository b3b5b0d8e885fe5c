import { Agent } from 'node:http';
import { route, service } from '../../charts';
import { eventually, expectError } from '../support/http';
import { FRONTEND, tokenFor, useSystem } from '../support/stack';

const stable = service({ name: 'stable', port: 1 });
const canary = service({ name: 'canary', port: 2 });
const open = (id, options) => route({ id, path: `/${id}/**`, public: true, to: stable, ...options });
const split = (weight) => [
  { upstream: stable, weight: 50 },
  { upstream: canary, weight },
];
const TEXT = '100% %REQ(authorization)% (a.b) %%';

const system = useSystem({
  routes: [
    route({ id: 'logo', methods: ['GET'], path: '/teams/{id}/logo(1).png', public: true, to: canary }),
    route({ id: 'teams', path: '/teams/**', to: stable }),
    open('moved', { rewrite: { from: '/moved', to: '/v2/a.b' } }),
    open('dropped', { rewrite: { from: '/dropped', to: '/' } }),
    open('slow', { timeout: '200ms' }),
    open('plain'),
    open('once', { retries: 0 }),
    open('small', { bodyLimit: '1KB' }),
    open('limited', { path: ['/limited/a', '/limited/b'], rateLimit: { requests: 3, per: '1h' } }),
    open('headers', { requestHeaders: { 'X-Note': TEXT }, responseHeaders: { 'Cache-Control': TEXT } }),
    open('cookies', { cookies: true }),
    open('split', { to: split(50) }),
  ],
});

test('a parameter takes one segment, and the rest of the pattern means itself', async () => {
  expect((await system.get('/teams/7/logo(1).png')).body.standIn).toBe('canary');
  for (const path of ['/teams/7/8/logo(1).png', '/teams/7/logo1.png', '/teams/7/logo(1)Xpng', '/teams/logo(1).png']) {
    expectError(await system.get(path), 'missing_token');
  }
  expect((await system.put('/teams/7/logo(1).png', { token: tokenFor() })).body.standIn).toBe('stable');
});

test.each([
  ['/moved', '/v2/a.b'],
  ['/moved/moved/7?to=/moved', '/v2/a.b/moved/7?to=/moved'],
  ['/dropped', '/'],
  ['/dropped?a', '/?a'],
  ['/dropped/7', '/7'],
])('%s is rewritten to %s', async (path, forwarded) => {
  expect((await system.get(path)).body.received.path).toBe(forwarded);
});

test('an upstream that outlasts the route’s time-out gives 504, and is asked once', async () => {
  system.siblings.stable.behaviour = () => {};
  expectError(await system.get('/slow'), 'service_timeout');
  await eventually(() => expect(system.siblings.stable.received).toHaveLength(1));
});

describe('when the upstream resets the connection after the request was sent', () => {
  beforeEach(() => {
    const { stable: sibling } = system.siblings;
    sibling.behaviour = (request) => {
      sibling.behaviour = undefined;
      request.socket.resetAndDestroy();
    };
  });

  test('a GET is sent again', async () => {
    expect((await system.get('/plain')).status).toBe(200);
    expect(system.siblings.stable.received).toHaveLength(2);
  });

  test.each([
    ['post', '/plain'],
    ['patch', '/plain'],
    ['get', '/once'],
  ])('%s %s is not', async (method, path) => {
    expectError(await system[method](path), 'service_unavailable');
    expect(system.siblings.stable.received).toHaveLength(1);
  });
});

test('the gateway closes an idle connection before a Node upstream would, so the next request is safe', async () => {
  let closedByGateway;
  system.siblings.stable.behaviour = (request, response) => {
    closedByGateway = new Promise((resolve) => {
      request.socket.once('end', () => resolve(true)).once('close', () => resolve(false));
    });
    response.end();
  };
  const agent = new Agent({ keepAlive: true });
  await system.post('/plain', { agent });
  expect(await closedByGateway).toBe(true);
  expect((await system.post('/plain', { agent })).status).toBe(200);
  agent.destroy();
});

test('a body limit admits its last byte and no more', async () => {
  expect((await system.post('/small', { body: 'x'.repeat(1024) })).status).toBe(200);
  expectError(await system.post('/small', { body: 'x'.repeat(1025) }), 'body_too_large');
});

test('a rate limit counts each client by its real address, across the route’s paths and methods', async () => {
  const from = '127.0.0.2';
  const allowed = [await system.get('/limited/a', { from }), await system.post('/limited/a', { from })];
  allowed.push(await system.get('/limited/b', { from }));
  expect(allowed.map(({ status }) => status)).toEqual([200, 200, 200]);

  const refused = await system.get('/limited/a', {
    from,
    headers: { origin: FRONTEND, 'x-forwarded-for': '203.0.113.9' },
  });
  expectError(refused, 'rate_limited');
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(1_000);
  expect(refused.headers['access-control-allow-origin']).toBe(FRONTEND);
  expect((await system.get('/limited/a', { from: '127.0.0.3' })).status).toBe(200);
  expect((await system.get('/plain', { from })).status).toBe(200);
});

test('static headers arrive as text, in place of the sender’s', async () => {
  system.siblings.stable.behaviour = (_, response) => response.setHeader('cache-control', 'own').end();
  const { headers } = await system.get('/headers', { token: 'private', headers: { 'x-note': 'own' } });
  expect(system.siblings.stable.last().headers['x-note']).toEqual([TEXT]);
  expect(headers['cache-control']).toBe(TEXT);
});

test('cookies pass where a route opts in', async () => {
  expect((await system.get('/cookies', { cookie: 'a' })).body.received.headers.cookie).toBe('refresh_token=a');
});

test('a split sends requests to both of its upstreams', async () => {
  const responses = await Promise.all(Array.from({ length: 60 }, () => system.get('/split')));
  expect(new Set(responses.map(({ body }) => body.standIn))).toEqual(new Set(['stable', 'canary']));
});
