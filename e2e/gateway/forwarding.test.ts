import { route, service } from '../../charts';
import defaultRoutes from '../../charts/routes';
import { eventually, expectError } from '../support/http';
import { auditLog, register } from '../support/people';
import { FRONTEND, INTERNAL_SECRET, tokenFor, useSystem } from '../support/stack';

const files = service({ name: 'files', port: 1 });
const site = service({ name: 'site', port: 2, docs: false, internalSecret: false });
const open = (id, options) => route({ id, path: `/${id}/**`, public: true, to: files, ...options });
const halves = [files, site].map((upstream) => ({ upstream, weight: 50 }));

const system = useSystem({
  trustedProxyHops: 2,
  routes: [
    ...defaultRoutes,
    open('plain'),
    open('cookies', { cookies: true }),
    open('files', { rewrite: { from: '/files', to: '/' } }),
    open('year', { path: '/año/api/**', rewrite: { from: '/año/api', to: '/api' } }),
    open('moved', { rewrite: { from: '/moved', to: '/v2' } }),
    open('limited', { rateLimit: { requests: 1, per: '1h' } }),
    open('split', { to: halves }),
    route({ id: 'frontend', methods: ['GET', 'HEAD'], path: '/**', public: true, to: site }),
  ],
});
const token = tokenFor();

async function headersSeen(path, headers) {
  expect((await system.get(path, { headers })).status).toBe(200);
  return system.siblings.files.last().headers;
}

test('Origin travels with the cookies, and nowhere else', async () => {
  expect(await headersSeen('/plain', { origin: FRONTEND })).not.toHaveProperty('origin');
  expect((await headersSeen('/cookies', { origin: FRONTEND })).origin).toEqual([FRONTEND]);
});

test.each([
  ...['TLS/1.2', 'TLS/1.2, TLS/1.3', 'h2c', 'h2c, TLS/1.0', 'HTTP/2.0', 'SPDY/3.1', 'tcp'],
  ...['websocke', 'websockex', 'websockets'],
])('an offer to upgrade to %s is an ordinary request', async (upgrade) => {
  const headers = { connection: 'keep-alive, Upgrade', upgrade };
  expect(await headersSeen('/plain', headers)).not.toHaveProperty('upgrade');
  expect((await system.post('/plain', { headers, body: 'four' })).status).toBe(200);
  expect(system.siblings.files.last().bodyBytes).toBe(4);
});

test.each(['websocket', 'WebSocket', 'TLS/1.2, websocket'])('an upgrade to %s is refused by name', async (upgrade) => {
  expectError(await system.get('/plain', { headers: { connection: 'Upgrade', upgrade } }), 'websocket_not_allowed');
});

test.each([
  ['/files/7', ['/files']],
  ['/a%C3%B1o/api/7', ['/a%C3%B1o']],
  ['/moved/7', undefined],
  ['/plain/7', undefined],
])('behind %s the upstream is told of the prefix %j, whatever the client says', async (path, prefix) => {
  expect((await headersSeen(path, { 'x-forwarded-prefix': '/made-up' }))['x-forwarded-prefix']).toEqual(prefix);
});

test('the upstream is told the host and port that the client used', async () => {
  const headers = await headersSeen('/plain', { host: 'techcup.test:8443', 'x-forwarded-host': 'made-up' });
  expect(headers['x-forwarded-host']).toEqual(['techcup.test:8443']);
});

test('a static site gets no internal secret, alone or in a split', async () => {
  for (const path of ['/index.html', ...Array(40).fill('/split')]) {
    await system.get(path, { headers: { 'x-internal-secret': 'made-up' } });
  }
  const secrets = ({ received }) => new Set(received.map(({ headers }) => headers['x-internal-secret']?.join()));
  expect(secrets(system.siblings.site)).toEqual(new Set([undefined]));
  expect(secrets(system.siblings.files)).toEqual(new Set([INTERNAL_SECRET]));
});

describe.each(['/api/teams', '/api/identity/me', '/files/7'])('near the limits on headers, %s', (path) => {
  const many = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`x-${n}`, 'x']));
  test.each([
    ['number', Array.from({ length: 20 }, (_, n) => many(84 + n))],
    ['size', Array.from({ length: 40 }, (_, n) => ({ 'x-padding': 'x'.repeat(31_800 + 25 * n) }))],
  ])('is answered or gets 431, by their %s', async (_, requests) => {
    const ana = await register(system);
    const outcomes = new Set();
    for (const [n, headers] of requests.entries()) {
      // One token that Envoy remembers, and one that it must ask about.
      for (const one of [ana.token, tokenFor({ sub: String(ana.id), name: String(n) })]) {
        const { status, body } = await system.get(path, { token: one, headers });
        outcomes.add(status === 200 ? 'answered' : body.code);
      }
    }
    expect(outcomes).toEqual(new Set(['answered', 'headers_too_large']));
  });
});

test.each([
  ['192.0.2.1:4711', '192.0.2.1', '192.0.2.1:4712'],
  ['198.51.100.9:1, 192.0.2.2:4711', '192.0.2.2', '192.0.2.2'],
  ['[2001:db8:1::1]:4711', '2001:db8:1::1', '[2001:db8:1::2]:1'],
  ['junk,[2001:db8:2::1]', '2001:db8:2::1', '2001:db8:2::1'],
  ['192.0.2.9:1, 2001:db8:3::1:80', '2001:db8:3::1:80', '[2001:db8:3::1]:80'],
])('behind proxies that write %s, the client is %s', async (written, address, sameClient) => {
  const via = (client) => ({ headers: { 'x-forwarded-for': `${client}, 10.0.0.1:80` } });
  const { email } = await register(system, {}, via(written));
  expect((await auditLog(system, { email })).map(({ ipAddress }) => ipAddress)).toEqual([address]);
  expect((await system.get('/limited', via(written))).status).toBe(200);
  expectError(await system.get('/limited', via(sameClient)), 'rate_limited');
});

test('an X-Forwarded-For with nothing to mend is only added to', async () => {
  for (const list of ['192.0.2.1, 10.0.0.1', '2001:db8::1, 10.0.0.1']) {
    expect((await headersSeen('/plain', { 'x-forwarded-for': list }))['x-forwarded-for'][0]).toMatch(`${list},`);
  }
  expect((await headersSeen('/plain'))['x-forwarded-for']).toEqual([expect.stringMatching(/^[\d.]+$/)]);
});

test('no log has a query, whatever becomes of the request', async () => {
  const query = '?token=in-the-query';
  const responses = [
    await system.get(`/files/7${query}`),
    await system.get(`/api/teams${query}`, { headers: { origin: 'https://other.test' } }),
    await system.get(`/api/identity/me${query}`, { token }),
    await system.get(`/a;b${query}`),
    await system.get(`/a%00${query}#fragment`),
    await system.post(`/unknown${query}`),
  ];
  for (const { headers } of responses) {
    await eventually(() => expect(system.log.join()).toContain(headers['x-request-id']));
  }
  expect(system.log.join()).not.toContain('in-the-query');
});
