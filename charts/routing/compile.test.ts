import routes from '../routes';
import { checkRoutes } from './check';
import { compileRoutes } from './compile';
import { explain } from './explain';
import { route } from './route';
import { identity, service } from './upstream';

const teams = service({ name: 'teams', port: 8083 });
const canary = service({ name: 'canary', port: 8083, docs: false });
const split = (...upstreams) => upstreams.map((upstream) => ({ upstream, weight: 1 }));
const declare = (list) => list.map((options, at) => route({ id: `r${at}`, path: `/r${at}`, to: teams, ...options }));
const findingsOf = (...list) => checkRoutes(declare(list)).findings;
const compiled = (options) => compileRoutes(declare([options])).routes.at(-1);

describe('the routes that ship', () => {
  test.each([
    ['POST /api/identity/login', 'identity-public', true, 'identity', '/api/identity/login'],
    ['GET /api/identity/login', 'identity-protected', false, 'identity', '/api/identity/login'],
    ['POST /api/identity/login/', 'identity-protected', false, 'identity', '/api/identity/login/'],
    ['POST /api/auth/refresh', 'auth-public', true, 'identity', '/api/identity/refresh'],
    ['GET /api/auth/users?page=2', 'auth-protected', false, 'identity', '/api/identity/users?page=2'],
    ['POST /api/users/register', 'users-register', true, 'users', '/api/users/register'],
    ['POST /api/users/register/../7', 'users-service', false, 'users', '/api/users/7'],
    ['GET /api/teams', 'teams-service', false, 'teams', '/api/teams'],
    ['GET /api/tournaments/1', 'tournaments-service', false, 'tournaments', '/api/tournaments/1'],
    ['PUT /api/competition/1', 'competition-service', false, 'competition', '/api/competition/1'],
    ['GET /api/athletic-profiles/a%40x.co', 'athletic-profiles', false, 'users', '/api/athletic-profiles/a%40x.co'],
    ['GET /api/stats/top', 'stats', false, 'tournaments', '/api/stats/top'],
    ['GET /api/teams/v3/api-docs', 'teams-api-docs', true, 'teams', '/api/teams/v3/api-docs'],
    ['GET /actuator/health', 'gateway-health', true, null, null],
    ['GET /api/usersX', null, false, null, null],
    ['POST /api/users/register/%2e%2e;/1', null, false, null, null],
  ])('%s goes to %s', (request, id, open, upstream, forwardedPath) => {
    const [method, target] = request.split(' ');
    const expected = { route: id, public: open, upstream, forwardedPath };
    expect(explain(compileRoutes(routes), { method, target })).toMatchObject(expected);
  });
});

describe('a route that says little', () => {
  test('needs a token, and keeps cookies from a sibling', () => {
    expect(compiled({})).toMatchObject({
      public: false,
      methods: undefined,
      action: { timeoutMs: 30_000, retries: 2, bodyLimitBytes: 16 * 1024 ** 2, cookies: false },
    });
  });

  test('gives identity its cookies and only small bodies', () => {
    expect(compiled({ to: identity }).action).toMatchObject({ bodyLimitBytes: 16 * 1024, cookies: true });
  });
});

describe('the internal secret', () => {
  const site = service({ name: 'site', port: 80 });
  const catchAll = { path: '/**', public: true, to: site };
  const isSent = (list, target) =>
    'x-internal-secret' in explain(compileRoutes(declare(list)), { method: 'GET', target }).headers.request;

  test.each([
    ['a static site', [{}, catchAll], '/', false],
    ['a static site, on its other routes', [{ public: true, to: site }, catchAll], '/r0', false],
    ['a static site, on its docs path', [catchAll], site.docs, false],
    ['a service that declines it', [{ to: { ...site, internalSecret: false } }], '/r0', false],
    ['a sibling beside a static site', [{ public: true }, catchAll], '/r0', true],
    ['a service that also has a route with a token', [{ to: site }, catchAll], '/', true],
    ['a catch-all that asks for it', [{ ...catchAll, to: { ...site, internalSecret: true } }], '/', true],
    ['identity as a catch-all', [{ ...catchAll, to: identity }], '/', true],
  ])('for %s', (_name, list, target, sent) => {
    expect(isSent(list, target)).toBe(sent);
  });
});

test('durations and sizes are read with their units', () => {
  const { action } = compiled({ timeout: '1.5s', bodyLimit: '2KB', rateLimit: { requests: 5, per: '1m' } });
  expect(action).toMatchObject({ timeoutMs: 1500, bodyLimitBytes: 2048, rateLimit: { requests: 5, perMs: 60_000 } });
});

test('the hash follows what routes do, not where they are written', () => {
  const hashOf = (options) => compileRoutes([route({ id: 'a', path: '/a', to: teams, ...options })]).hash;
  expect(compileRoutes([route({ to: teams, path: '/a', id: 'a', timeout: '30s' })]).hash).toBe(hashOf({}));
  expect(hashOf({ public: true })).not.toBe(hashOf({}));
});

describe('check', () => {
  test.each([
    [{ public: 'false' }, "public cannot be 'false'"],
    [{ roles: [] }, 'roles cannot be []'],
    [{ roles: 'ADMIN' }, "roles cannot be 'ADMIN'"],
    [{ roles: ['admin'] }, "roles[0] cannot be 'admin'"],
    [{ roles: ['ADMIN'], public: true }, 'roles cannot go with public'],
    [{ deny: true }, 'deny cannot go with to'],
    [{ deny: true, to: undefined, public: true, stream: true }, 'deny cannot go with public, stream'],
    [{ deny: false, to: undefined }, 'to is missing'],
    [{ stream: 'yes' }, "stream cannot be 'yes'"],
    [{ cookies: 1 }, 'cookies cannot be 1'],
    [{ method: 'GET' }, 'no option method'],
    [{ id: undefined }, 'id is missing'],
    [{ id: 'Team Logo' }, "id cannot be 'Team Logo'"],
    [{ id: 'gateway-health' }, 'already that of a built-in route'],
    [{ methods: [] }, 'methods cannot be []'],
    [{ methods: 'GET' }, "methods cannot be 'GET'"],
    [{ methods: ['get'] }, "methods[0] cannot be 'get'"],
    [{ path: [] }, 'path cannot be []'],
    [{ path: /a/ }, 'path cannot be /a/'],
    [{ path: Array.from({ length: 90 }, (_, at) => `/${at}`.padEnd(100, 'x')) }, 'path cannot be'],
    [{ timeout: 30 }, 'timeout cannot be 30'],
    [{ timeout: '0s' }, "timeout cannot be '0s'"],
    [{ timeout: '30 s' }, "timeout cannot be '30 s'"],
    [{ timeout: '1constructor' }, 'timeout cannot be'],
    [{ retries: 1.5 }, 'retries cannot be 1.5'],
    [{ bodyLimit: '10mb' }, "bodyLimit cannot be '10mb'"],
    [{ rateLimit: { requests: 5 } }, 'rateLimit.per is missing'],
    [{ rateLimit: { requests: 5, per: '1m', burst: 9 } }, 'no option rateLimit.burst'],
    [{ rewrite: { from: '/r', to: '/b' } }, "'/r0' does not start with rewrite.from"],
    [{ rewrite: { from: '/r0', to: '/b/**' } }, "rewrite.to cannot be '/b/**'"],
    [{ rewrite: { from: '/r0', to: '/b/%2e%2e' } }, 'rewrite.to cannot be'],
    [{ to: 'teams' }, "to cannot be 'teams'"],
    [{ to: undefined }, 'to is missing'],
    [{ to: [] }, 'to cannot be []'],
    [{ to: [{ upstream: teams, weight: 0 }] }, 'to cannot be'],
    [{ to: split(teams, teams) }, 'to cannot be'],
    [{ to: split(identity, canary) }, 'mixes identity'],
    [{ to: service({ name: 'a', port: '80' }) }, "to.port cannot be '80'"],
    [{ to: service({ name: 'a', port: 80, doc: false }) }, 'no option to.doc'],
    [{ to: service({ name: 'a', port: 80, docs: '/**' }) }, "to.docs cannot be '/**'"],
    [{ to: service({ name: 'a', port: 80, docs: identity.docs }) }, 'both have their docs'],
    [{ to: service({ name: 'identity', port: 80 }) }, "Two different upstreams have the name 'identity'"],
    [{ requestHeaders: { a: 'x\r\nX-User-Role: ADMIN' } }, 'requestHeaders.a cannot be'],
    [{ requestHeaders: { a: '' } }, "requestHeaders.a cannot be ''"],
    [{ requestHeaders: { a: '1', A: '2' } }, 'requestHeaders cannot be'],
    [{ responseHeaders: { 'Access-Control-Allow-Origin': '*' } }, 'responseHeaders cannot set'],
    [{ responseHeaders: { 'Set-Cookie': 'a=1' } }, 'responseHeaders cannot set'],
  ])('refuses a mistaken option: %#', (options, problem) => {
    expect(findingsOf(options)).toEqual([expect.objectContaining({ problem: expect.stringContaining(problem) })]);
  });

  test.each([
    ['api/teams', 'Start it with a slash'],
    ['/api/teams?x=1', 'query'],
    ['/api//teams', 'one slash'],
    ['/api/*', '{name}'],
    ['/api/**/logo', '{name}'],
    ['/api/:id', 'whole segment'],
    ['/api/{id}.png', 'whole segment'],
    ['/api/../teams', '. and ..'],
    ['/api/%2E', '. and ..'],
    ['/api/a;b', 'semicolon'],
    ['/api/a%2fb', 'escaped slash'],
    ['/api\\teams', 'backslash'],
    ['/api/teams ', 'space'],
    ['/api/te\u200bams', 'invisible'],
    ['/api/%00', 'invisible'],
    ['/files/a\uFFFDo.pdf', 'UTF-8'],
    ['/files/aÃ±o.pdf', 'UTF-8'],
    ['/a'.repeat(33), '32 segments'],
  ])('refuses the path %j', (path, fix) => {
    expect(findingsOf({ path })).toEqual([expect.objectContaining({ fix: expect.stringContaining(fix) })]);
  });

  test.each([
    ...[
      'X-User-Role',
      'x-user-anything',
      'X-Internal-Secret',
      'X-Techcup-Client-Address',
      'X_User_Role',
      'X-Request-Id',
    ],
    ...['Host', ':path', 'Authorization', 'Cookie', 'Origin', 'X-Forwarded-For', 'x-envoy-retry-on', 'a b'],
    ...['Content-Length', 'Transfer-Encoding', 'Connection'],
  ])('refuses a route that sets %s', (name) => {
    expect(findingsOf({ requestHeaders: { [name]: 'x' } })).toMatchObject([
      { problem: `requestHeaders cannot set '${name}'.` },
    ]);
  });

  test.each([
    [{ role: ['ADMIN'] }, 'Did you mean roles?'],
    [{ pubilc: true }, 'Did you mean public?'],
    [{ rate_limit: {} }, 'Did you mean rateLimit?'],
    [{ timeoutMs: 5 }, 'Did you mean timeout?'],
    [{ rateLimit: { requests: 1, per: '1s', request: 1 } }, 'Did you mean requests?'],
    [{ to: service({ name: 'a', port: 80, doc: false }) }, 'Did you mean docs?'],
    [{ colour: 'red' }, expect.stringContaining('the options here are id, path, methods, ')],
  ])('names the nearest option to %j', (options, fix) => {
    expect(findingsOf(options)).toMatchObject([{ fix }]);
  });

  test('names the routes that cover another together', () => {
    const findings = findingsOf(
      { path: '/a/{id}', methods: ['GET'] },
      { path: '/a/**', methods: ['POST'] },
      { path: '/a/7', methods: ['GET', 'POST'] },
    );
    expect(findings).toMatchObject([
      {
        route: 'r2',
        problem: 'It can never match: r0 and r1 together take every such request first.',
        fix: 'Move it above r0 and r1, or remove it.',
      },
    ]);
  });

  test('sees through another spelling of a path, and through a built-in route', () => {
    expect(findingsOf({ path: '/año' }, { path: '/a%c3%b1o' }, { path: '/actuator/info', methods: ['GET'] })).toEqual([
      expect.objectContaining({ route: 'r1' }),
      expect.objectContaining({ route: 'r2', problem: expect.stringContaining('the built-in gateway-info') }),
    ]);
  });

  test('reports every mistake at once, also several in one route', () => {
    const findings = findingsOf({ path: '/a/**', timeout: '1' }, { id: 'r0', path: '/a/b', public: 'yes' });
    expect(findings.map(({ problem }) => problem.slice(0, 18))).toEqual([
      'timeout cannot be ',
      "public cannot be '",
      'Its id is already ',
      'It can never match',
    ]);
  });

  test('does not blame later routes for a misspelt `methods`', () => {
    expect(findingsOf({ path: '/a', method: 'GET' }, { path: '/a', methods: ['POST'] })).toHaveLength(1);
  });

  test.each([
    [undefined, 'not a list of routes'],
    [[{ id: 'a', path: '/a', to: teams }], 'Entry 1 of the list is not a route'],
    [[declare([{}])], 'Entry 1 of the list is not a route'],
    [[route()], 'Entry 1 of the list is not a route'],
  ])('refuses an export that is no list of routes: %#', (input, problem) => {
    expect(() => compileRoutes(input)).toThrow(problem);
  });
});
