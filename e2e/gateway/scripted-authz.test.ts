// Envoy against an ext-authz whose every answer the test writes: the cases that the real one gives only by accident.
import { Agent } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { envoyBootstrap } from '../../charts/envoy/bootstrap';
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
let authz, sibling, envoy, gateway, binary, terms;

const call = (token, path = '/api/teams/1', { port } = gateway.listen) =>
  send(`http://127.0.0.1:${port}`, { path, token, agent });
const at = (port) => ({ host: '127.0.0.1', port });

/** Allows every token. Its user is the part before the dot. */
function allow({ headers }, response) {
  const id = /\d+/.exec(headers.authorization)[0];
  const { mark, revoked } = terms;
  const memo = [headers['x-techcup-asked-at'], mark, revoked, 900_000, id, 'PLAYER', 'a@x.co', headers.authorization];
  response.writeHead(200, { 'x-user-id': id, 'x-techcup-memo': memo.join('\t') }).end();
}

async function wasAsked(token, listen = gateway.listen) {
  const before = authz.received.length;
  await call(token, undefined, listen);
  return authz.received.length > before;
}

const untilRemembered = (token) => eventually(async () => expect(await wasAsked(token)).toBe(false));

/** Renews the lease with the present terms, and leaves it young enough that no request is due to renew it again. */
async function renewLease() {
  await sleep(LEASE.leaseMs);
  await call('999.renewal');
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
  authz.reset().behaviour = allow;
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
  authz.behaviour = () => (authz.behaviour = allow);
  expect((await call('2.a')).status).toBe(200);
});

test('ext-authz is shown the token, but no cookie, path or secret', async () => {
  await send(`http://127.0.0.1:${gateway.listen.port}`, { path: '/api/teams/x?y', token: '3.a', cookie: 'c' });
  const { path, headers } = authz.last();
  expect([path, headers.authorization]).toEqual(['/', ['Bearer 3.a']]);
  expect(Object.keys(headers).filter((name) => /cookie|secret/.test(name))).toEqual([]);
});

test('all tokens of a revoked user are forgotten, and none is kept while memos still name that user', async () => {
  for (const token of ['4.phone', '4.laptop']) await untilRemembered(token);
  terms.revoked = '17,4';
  await renewLease();
  expect([await wasAsked('4.phone'), await wasAsked('4.laptop'), await wasAsked('4.laptop')]).toEqual([
    true,
    true,
    true,
  ]);
});

test('a remembered token that ext-authz has refused once is not let through again', async () => {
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

test('an allow that waited long for its upstream is not remembered', async () => {
  sibling.behaviour = (_, response) => {
    sibling.behaviour = undefined;
    setTimeout(() => response.end(), LEASE.leaseMs + 10);
  };
  await call('7.a');
  await untilRemembered('8.a');
  expect(await wasAsked('7.a')).toBe(true);
});

test('the memory is bounded: enough new tokens push an old one out', async () => {
  await untilRemembered('9.a');
  let next = 0;
  const flood = async () => {
    while (next < 30_000) await call(`10.${next++}`);
  };
  await Promise.all(Array.from({ length: 16 }, flood));
  await untilRemembered('11.a');
  expect(await wasAsked('9.a')).toBe(true);
}, 180_000);

test('a decision that goes unused for two generations is dropped, while the memory stays in use', async () => {
  const listen = at(await freePort());
  const ports = { listen, operations: at(await freePort()), adminPort: await freePort() };
  const config = JSON.stringify(envoyBootstrap({ ...gateway, ...ports })).replace(/(GENERATION_MS =) \d+/, '$1 1000');
  const args = ['--disable-hot-restart', '--concurrency', '1', '--config-yaml', config];
  const child = startChild({ name: 'Envoy', command: binary, args, env: { INTERNAL_SECRET: 'secret' } });
  // A new token renews the lease, so that the next request is not due to.
  let renewals = 0;
  const askedUnderLease = (token) => wasAsked(`999.${renewals++}`, listen).then(() => wasAsked(token, listen));
  try {
    await eventually(async () => expect(await askedUnderLease('13.unused')).toBe(false));
    await eventually(async () => expect(await askedUnderLease('14.used')).toBe(false));
    for (const end = Date.now() + 3_000; Date.now() < end; await sleep(50)) await askedUnderLease('14.used');
    expect([await askedUnderLease('13.unused'), await askedUnderLease('14.used')]).toEqual([true, false]);
  } finally {
    await child.stop();
  }
});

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
