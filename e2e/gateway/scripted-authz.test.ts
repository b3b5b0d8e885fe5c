// Envoy against an ext-authz whose every answer the test writes: the cases that the real one gives only by accident.
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { envoyBootstrap } from '../../charts/envoy/bootstrap';
import { memoryPlan } from '../../charts/envoy/overload';
import routes from '../../charts/routes';
import { compileRoutes } from '../../charts/routing/compile';
import { startChild } from '../../cli/local/child';
import { startEnvoy } from '../../cli/local/envoy';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { LEASE } from '../../common/lease';
import { eventually, expectError, send } from '../support/http';
import { startSibling } from '../support/sibling';

const agent = new Agent({ keepAlive: true });
let authz, sibling, envoy, gateway, binary, terms, askedAbout;

const call = (token, path = '/api/teams/1', { port } = gateway.listen) =>
  send(`http://127.0.0.1:${port}`, { path, token, agent });
const at = (port) => ({ host: '127.0.0.1', port });

const userOf = (authorization) => /\d+/.exec(authorization)[0];
const checks = () => authz.received.filter(({ path }) => path !== LEASE.path);

const lineFor = (authorization) => `${authorization}\t900000\t${userOf(authorization)}\tPLAYER\ta@x.co\n`;
const refuseLease = (_, response) => response.writeHead(204).end();

async function grantLease(request, response) {
  const asked = (await text(request)).split('\n').filter(Boolean);
  askedAbout.push(asked);
  response.end([`${terms.mark}\t${terms.revoked}\n`, ...asked.map(lineFor)].join(''));
}

const allowCheck = ({ headers }, response) =>
  response.writeHead(200, { 'x-user-id': userOf(headers.authorization) }).end();

/** By default it allows every token. Its user is the part before the dot. */
const answering =
  ({ lease = grantLease, check = allowCheck } = {}) =>
  (request, response) =>
    (request.url === LEASE.path ? lease : check)(request, response);

async function wasAsked(token, listen = gateway.listen) {
  const before = checks().length;
  await call(token, undefined, listen);
  return checks().length > before;
}

const untilRemembered = (token, listen?) => eventually(async () => expect(await wasAsked(token, listen)).toBe(false));

let renewals = 0;

/** Returns when the worker holds a lease on the present terms, and has asked about all that it missed before. */
const renewLease = (listen?) => untilRemembered(`999.${renewals++}`, listen);

/** Runs the test on an Envoy of its own, whose configuration is the text that `change` gives. */
async function withEnvoy({ options, change = (config) => config }, test) {
  const listen = at(await freePort());
  const ports = { listen, operations: at(await freePort()), adminPort: await freePort() };
  const config = change(JSON.stringify(envoyBootstrap({ ...gateway, ...ports, ...options })));
  const args = ['--disable-hot-restart', '--concurrency', '1', '--config-yaml', config];
  const child = startChild({ name: 'Envoy', command: binary, args, env: { INTERNAL_SECRET: 'secret' } });
  await test(listen).finally(() => child.stop());
}

beforeAll(async () => {
  [authz, sibling, binary] = [await startSibling('authz'), await startSibling('any'), await provideEnvoy(process.env)];
  const backend = ({ server }) => ({ addresses: [at(server.address().port)] });
  const table = compileRoutes(routes);
  gateway = {
    table,
    origins: [],
    trustedProxyHops: 0,
    listen: at(await freePort()),
    operations: at(await freePort()),
    adminPort: await freePort(),
    extAuthz: backend(authz),
    backends: Object.fromEntries(table.upstreams.map(({ name }) => [name, backend(sibling)])),
    accessLog: 'none',
    rememberDecisions: true,
  };
  envoy = await startEnvoy({ binary, gateway, internalSecret: 'secret', workers: 1 });
});

beforeEach(() => {
  sibling.reset();
  authz.reset().behaviour = answering();
  askedAbout = [];
  terms = { mark: 'aa', revoked: '' };
});

afterAll(async () => {
  agent.destroy();
  await envoy.stop();
  [authz, sibling].forEach((server) => server.stop());
});

test.each([
  ...[201, 204, 302, 403, 404, 500].map((status) => [`answers ${status}`, (_, r) => r.writeHead(status).end()]),
  ['hangs', () => {}],
  ['resets', (request) => request.socket.resetAndDestroy()],
  ['does not speak HTTP', (request) => request.socket.end('nonsense')],
])('when ext-authz %s, protected routes give 503 and public ones work', async (_, behaviour) => {
  authz.behaviour = behaviour;
  expectError(await call('1.unknown'), 'auth_unavailable');
  expect(sibling.received).toEqual([]);
  expect((await call(undefined, '/api/teams/v3/api-docs')).status).toBe(200);
});

test('a question that hangs is asked again, so one stuck replica fails no request', async () => {
  authz.behaviour = answering({ check: () => (authz.behaviour = answering()) });
  expect((await call('2.a')).status).toBe(200);
});

test('ext-authz is shown the token, but no cookie, path or secret', async () => {
  await send(`http://127.0.0.1:${gateway.listen.port}`, { path: '/api/teams/x?y', token: '3.a', cookie: 'c' });
  const { path, headers } = checks().at(-1);
  expect([path, headers.authorization]).toEqual(['/', ['Bearer 3.a']]);
  expect(Object.keys(headers).filter((name) => /cookie|secret/.test(name))).toEqual([]);
});

test('all tokens of a revoked user are forgotten, and none is kept while leases still name that user', async () => {
  for (const token of ['4.phone', '4.laptop']) await untilRemembered(token);
  terms.revoked = '17,4';
  await renewLease();
  expect([await wasAsked('4.phone'), await wasAsked('4.laptop')]).toEqual([true, true]);
  await renewLease();
  expect(await wasAsked('4.laptop')).toBe(true);
});

test('once ext-authz refuses everything, a remembered token is refused too', async () => {
  await untilRemembered('12.a');
  authz.behaviour = (_, response) => response.writeHead(401).end('{}');
  await eventually(async () => expect((await call('12.a')).status).toBe(401));
  expect((await call('12.a')).status).toBe(401);
});

test('when the signing keys change, everything is forgotten', async () => {
  await untilRemembered('5.a');
  terms.mark = 'bb';
  await renewLease();
  expect(await wasAsked('5.a')).toBe(true);
});

test('after a silence in which revocations could have been missed, everything is forgotten', async () => {
  await untilRemembered('6.a');
  await sleep(LEASE.gapMs);
  await renewLease();
  expect(await wasAsked('6.a')).toBe(true);
});

test.each([
  ['is refused', refuseLease],
  ['is unknown to an older ext-authz', (_, response) => response.writeHead(401).end('aa\t\n')],
  ['is empty', (_, response) => response.end()],
  ['is nonsense', (_, response) => response.end('nonsense')],
  ['never comes', () => {}],
])('when a lease %s, the memory is not used, and no request fails', async (_, lease) => {
  await untilRemembered('7.a');
  authz.behaviour = answering({ lease });
  await sleep(LEASE.leaseMs);
  for (let n = 0; n < 3; n++, await sleep(LEASE.renewMs)) expect(await wasAsked('7.a')).toBe(true);
  expect((await call('7.a')).status).toBe(200);
});

test.each([{}, { 'transfer-encoding': 'chunked' }])(
  'a large body with %j waits for a slow lease, and arrives whole',
  async (headers) => {
    authz.behaviour = answering({ lease: (request, response) => setTimeout(() => grantLease(request, response), 150) });
    sibling.behaviour = (request, response) => request.on('end', () => response.end());
    await sleep(LEASE.renewMs);
    const upload = { method: 'POST', path: '/api/teams', token: '16.a', headers, body: Buffer.alloc(2_000_000) };
    expect((await send(`http://127.0.0.1:${gateway.listen.port}`, upload)).status).toBe(200);
    expect([authz.received[0].path, sibling.last().bodyBytes]).toEqual([LEASE.path, 2_000_000]);
  },
);

test('a question holds the tokens that came twice, each once, none that is outsized, and only so many', () =>
  withEnvoy({ change: (config) => config.replace(/(TOKENS_AT_ONCE =) \d+/, '$1 2') }, (listen) =>
    eventually(async () => {
      const [once, first, second, third] = Array.from({ length: 4 }, () => `15.${renewals++}`);
      const outsized = `15.${'x'.repeat(LEASE.longestToken)}`;
      await sleep(LEASE.renewMs);
      askedAbout = [];
      for (const token of [outsized, outsized, once, first, first, first, second, second, third, third]) {
        await call(token, undefined, listen);
      }
      await sleep(LEASE.renewMs);
      await call(first, undefined, listen);
      expect(askedAbout.slice(1)).toEqual([[`Bearer ${first}`, `Bearer ${second}`]]);
    }),
  ));

test('the memory is bounded: enough new tokens push old ones out', async () => {
  const options = { memoryBytes: 512 * 1024 * 1024, concurrency: 25_000 };
  const { decisionsPerWorker } = memoryPlan({ ...gateway, ...options });
  await withEnvoy({ options }, async (listen) => {
    // Only the memory adds an email: the scripted checks give none.
    const isRemembered = async (token) =>
      'x-user-email' in (await call(token, undefined, listen)).body.received.headers;
    const remembered = async (tokens) => (await Promise.all(tokens.map(isRemembered))).filter(Boolean).length;
    const newTokens = () => Array.from({ length: decisionsPerWorker }, () => `9.${renewals++}`);
    const old = newTokens();
    await eventually(async () => expect(await remembered(old)).toBe(decisionsPerWorker));
    // An earlier try's newcomers may hold places too, so all of them are counted.
    const newcomers = [];
    await eventually(async () => {
      const latest = newTokens();
      newcomers.push(...latest);
      for (let n = 0; n < 3; n++) await remembered(latest);
      await sleep(LEASE.renewMs);
      await call(old[0], undefined, listen);
      const [before, after] = await Promise.all([remembered(old), remembered(newcomers)]);
      expect([before + after, after > 0]).toEqual([decisionsPerWorker, true]);
    });
  });
});

test('a lease runs from the moment of asking, however long its answer takes', async () => {
  await untilRemembered('17.a');
  let askedAt;
  const slowly = (request, response) => {
    askedAt = Date.now();
    authz.behaviour = answering({ lease: refuseLease });
    setTimeout(() => grantLease(request, response), 200);
  };
  await sleep(LEASE.renewMs);
  authz.behaviour = answering({ lease: slowly });
  await call('17.a');
  await sleep(askedAt + LEASE.leaseMs + 5 - Date.now());
  expect(await wasAsked('17.a')).toBe(true);
});

test('an answer that a later one has overtaken brings nothing back', async () => {
  await untilRemembered('18.a');
  await sleep(LEASE.renewMs);
  const held = new Promise((resolve) => (authz.behaviour = answering({ lease: (_, response) => resolve(response) })));
  const first = call('18.a');
  const earlier = await held;
  authz.behaviour = answering();
  terms.revoked = '18';
  await sleep(LEASE.retryMs + 5);
  await call('18.a');
  earlier.end(`aa\t\n${lineFor('Bearer 18.a')}`);
  await first;
  expect(await wasAsked('18.a')).toBe(true);
});

test('a stranger who hangs up on each question does not cost the others their lease', () =>
  eventually(async () => {
    authz.behaviour = answering();
    await untilRemembered('19.a');
    await sleep(LEASE.renewMs);
    const stranger = connect(gateway.listen).on('error', () => {});
    await new Promise((resolve) => {
      authz.behaviour = answering({ lease: resolve });
      stranger.write('GET /api/teams HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer 20.junk\r\n\r\n');
    });
    stranger.resetAndDestroy();
    const strangerAskedAt = Date.now();
    authz.behaviour = answering();
    askedAbout = [];
    await sleep(LEASE.retryMs + 5);
    await call('20.junk');
    expect(askedAbout).toEqual([]);
    await call('19.a');
    // Any later, and the stranger's turn would have come again.
    expect([askedAbout.length, Date.now() - strangerAskedAt < LEASE.renewMs]).toEqual([1, true]);
  }));

test('a decision that goes unused is dropped, while the memory stays in use', () =>
  withEnvoy({ change: (config) => config.replace(/(UNUSED_MS =) \d+/, '$1 1500') }, async (listen) => {
    for (const token of ['13.unused', '14.used']) await untilRemembered(token, listen);
    askedAbout = [];
    for (const end = Date.now() + 3_000; Date.now() < end; await sleep(50)) await call('14.used', undefined, listen);
    await renewLease(listen);
    expect(askedAbout.flat()).not.toContain('Bearer 14.used');
    expect(await wasAsked('13.unused', listen)).toBe(true);
  }));

test('Envoy does not start without the internal secret', async () => {
  const args = [
    '--disable-hot-restart',
    '--mode',
    'validate',
    '--config-yaml',
    JSON.stringify(envoyBootstrap(gateway)),
  ];
  const child = startChild({ name: 'Envoy', command: binary, args, env: {} });
  expect(await child.exited).toBe(1);
  expect(child.tail()).toContain('INTERNAL_SECRET');
});
