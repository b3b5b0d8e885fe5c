import { Agent } from 'node:http';
import fc from 'fast-check';
import { compileRoutes } from '../../charts/routing/compile';
import { explain } from '../../charts/routing/explain';
import { route } from '../../charts/routing/route';
import { startEnvoy } from '../../cli/local/envoy';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { send } from '../support/http';
import { startSibling } from '../support/sibling';
import { tablesWithRequests, UPSTREAMS } from './arbitraries';

const agent = new Agent({ keepAlive: true });
const ORIGIN = 'http://localhost:5173';
const PASSED_ON = ['cookie', 'origin', 'x-http-method-override'];
const SET = ['x-static', 'x-forwarded-prefix'];
const servers = {};
let envoy, url, backends;

beforeAll(async () => {
  for (const name of ['authz', 'identity', 'one', 'two']) {
    servers[name] = await startSibling(name);
    servers[name].behaviour = (_request, response) => response.end();
  }
  servers.authz.behaviour = (_request, response) => response.writeHead(200, { 'x-user-role': 'PLAYER' }).end();
  const at = (port) => ({ host: '127.0.0.1', port });
  const backend = ([name, { server }]) => [name, { addresses: [at(server.address().port)] }];
  backends = Object.fromEntries(Object.entries(servers).map(backend));
  const gateway = {
    table: compileRoutes([]),
    origins: [ORIGIN],
    trustedProxyHops: 0,
    listen: at(await freePort()),
    operations: at(await freePort()),
    adminPort: await freePort(),
    extAuthz: backends.authz,
    backends,
    accessLog: 'none',
    rememberDecisions: false,
  };
  envoy = await startEnvoy({ binary: await provideEnvoy(process.env), gateway, internalSecret: 'secret', workers: 1 });
  url = `http://127.0.0.1:${gateway.listen.port}`;
}, 120_000);

afterAll(async () => {
  agent.destroy();
  await envoy?.stop();
  for (const server of Object.values(servers)) server.stop();
});

async function use(routes) {
  const table = compileRoutes(routes.map(route), { allowUnreachable: true });
  await envoy.update({ table, backends });
  return table;
}

/** What Envoy did with a request, as seen from both of its sides. */
async function observe({ method, target }) {
  for (const server of Object.values(servers)) server.received = [];
  const headers = { cookie: 'a=1', origin: ORIGIN, 'x-http-method-override': 'DELETE' };
  const response = await send(url, { method, path: target, headers, agent });
  const upstream = [servers.identity, servers.one, servers.two].find((server) => server.last());
  return {
    status: response.status,
    code: response.body?.code ?? null,
    route: (upstream && response.headers['x-route']) ?? null,
    askedForToken: servers.authz.received.length > 0,
    upstream: upstream?.name ?? null,
    forwardedPath: upstream?.last().path ?? null,
    passedOn: PASSED_ON.filter((name) => upstream?.last().headers[name]),
    set: SET.map((name) => upstream?.last().headers[name]?.join()),
    secret: upstream?.last().headers['x-internal-secret'] !== undefined,
    stream: upstream !== undefined && 'x-accel-buffering' in response.headers,
  };
}

const WRONG_ROLE = {
  answer: { status: 403, code: 'forbidden' },
  headers: null,
  upstream: null,
  forwardedPath: null,
  stream: false,
};

/** For a PLAYER. */
function predict(table, request) {
  const match = explain(table, request);
  const { answer, headers, upstream, forwardedPath, stream } =
    match.roles?.includes('PLAYER') === false ? WRONG_ROLE : match;
  return {
    status: answer?.status ?? 200,
    code: request.method === 'HEAD' ? null : (answer?.code ?? null),
    route: upstream && /^r\d$/.test(match.route) ? match.route : null,
    askedForToken: match.route !== null && !match.public && !match.deny,
    upstream,
    forwardedPath,
    passedOn: PASSED_ON.filter((name) => headers && !headers.removed.includes(name)),
    set: SET.map((name) => headers?.request[name]),
    secret: headers?.request['x-internal-secret'] !== undefined,
    stream,
  };
}

test('explain says what a real Envoy does, for generated tables and requests', async () => {
  const statuses = { 200: 0, 400: 0, 403: 0, 404: 0 };
  await fc.assert(
    fc.asyncProperty(tablesWithRequests, async ({ routes, requests }) => {
      const table = await use(routes);
      for (const request of requests) {
        const seen = await observe(request);
        expect({ request, ...seen }).toEqual({ request, ...predict(table, request) });
        statuses[seen.status]++;
      }
    }),
    // A failure names its request, so shrinking a hundred of them would only cost time.
    { seed: 20261220, numRuns: 45, endOnFailure: true },
  );
  expect(Math.min(...Object.values(statuses))).toBeGreaterThan(300);
}, 300_000);

test.each([
  ['/files/f(x)', ['/files/f(x)', '/files/f%28x%29', '/files/%66(x%29']],
  ['/files/año', ['/files/a%C3%B1o', '/files/a%c3%b1o', '/files/a%C3%b1%6f']],
  ['/files/ana@x.co/**', ['/files/ana@x.co', '/files/ana%40x%2Eco/1']],
  ['/files/100%', ['/files/100%', '/files/100%25']],
  ['/files/a%20b', ['/files/a%20b', '/files//x/../%61%20b']],
])('no spelling of the protected %s slips through to a later, public route', async (path, targets) => {
  const [to] = UPSTREAMS;
  await use([
    { id: 'closed', path, to },
    { id: 'open', path: '/files/**', public: true, to },
  ]);
  for (const target of targets) {
    expect({ target, ...(await observe({ method: 'GET', target })) }).toMatchObject({ target, askedForToken: true });
  }
  expect(await observe({ method: 'GET', target: '/files/anaXx.co' })).toMatchObject({ askedForToken: false });
});

test.each([
  ['/users/export', ['HEAD /users/export', 'GET /users/export/', 'GET /USERS/Export', 'GET /users/export%20']],
  ['/users/export/', ['GET /users/export']],
  ['/users/26/**', ['026', '+26', '%2b26', '0x1A', '%231a', '2%206', '%0926/x'].map((id) => `GET /users/${id}`)],
  ['/users/Peña', ['GET /users/PE%C3%91A', 'GET /users/pe%c3%b1a']],
])('no look-alike of the guarded %s slips through to a later, public route', async (path, requests) => {
  const [to] = UPSTREAMS;
  for (const guard of [{ deny: true }, { roles: ['ADMIN'], to }]) {
    await use([
      { id: 'guard', methods: ['GET'], path, ...guard },
      { id: 'open', path: '/**', public: true, to },
    ]);
    for (const request of requests) {
      const [method, target] = request.split(' ');
      expect({ request, ...(await observe({ method, target })) }).toMatchObject({
        request,
        status: 403,
        upstream: null,
      });
    }
    expect(await observe({ method: 'GET', target: '/users/260' })).toMatchObject({ status: 200 });
  }
});

test('Envoy takes the largest guard that the check lets through', async () => {
  const path = Array.from({ length: 16 }, (_, at) => `/${at}${'/999999999999999'.repeat(31)}`);
  await use([{ id: 'a', path, deny: true }]);
  expect(await observe({ method: 'GET', target: path[15] })).toMatchObject({ status: 403 });
});

test('Envoy takes the least and the most that the check lets through', async () => {
  const [to] = UPSTREAMS;
  const long = (at) => `/${at}${'/(+)(+)(+)(+)(+)'.repeat(31)}`;
  const table = await use([
    { id: 'a', path: '/a', to, timeout: '1ms', retries: 0, bodyLimit: '1B', rateLimit: { requests: 1, per: '1s' } },
    {
      id: 'z'.repeat(63),
      path: Array.from({ length: 16 }, (_, at) => long(at)),
      to: UPSTREAMS.map((upstream) => ({ upstream, weight: 1_000_000 })),
      timeout: '1h',
      retries: 5,
      bodyLimit: '2GB',
      rateLimit: { requests: 1_000_000, per: '24h' },
      requestHeaders: { 'x-static': '%'.repeat(4096) },
    },
  ]);
  const request = { method: 'GET', target: long(15) };
  expect(await observe(request)).toMatchObject({ status: 200, set: predict(table, request).set });
});
