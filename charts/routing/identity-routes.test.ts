import { compileRoutes } from './compile';
import { explain } from './explain';
import { route } from './route';
import released from './testing/released-routes';
import { identity, service } from './upstream';

const site = service({ name: 'site', port: 80, docs: false });
const FORGOT = '/api/identity/password/forgot';
const login = { methods: ['POST'], path: '/api/identity/login', public: true, to: identity };
const rest = { path: '/api/identity/**', to: identity };
const catchAll = { path: '/**', public: true, to: site };

const tableOf = (list) => compileRoutes(list.map((options, at) => route({ id: `r${at}`, ...options })));

function fateOf(table, request) {
  const [method, target] = request.split(' ');
  const { answer, upstream, forwardedPath, public: open } = explain(table, { method, target });
  return answer ? `${answer.status}` : `${open ? 'public' : 'token'} ${upstream} ${forwardedPath}`;
}

test.each([
  [`POST ${FORGOT}`, `public identity ${FORGOT}`],
  ['POST /api/auth/password/forgot', `public identity ${FORGOT}`],
  ['POST /api/auth/invitations/accept', 'public identity /api/identity/invitations/accept'],
  ['GET /api/auth/password/forgot', `token identity ${FORGOT}`],
  ['POST /api/auth/password', 'token identity /api/identity/password'],
  ['GET /identity', 'public identity /identity'],
  ['POST /identity/admin/users/7', 'public identity /identity/admin/users/7'],
  ['GET /.well-known/jwks.json', 'public identity /.well-known/jwks.json'],
  ['DELETE /identity/login', '404'],
  ['GET /identityX', '404'],
])('the released routes.ts, with no edit: %s', (request, fate) => {
  expect(fateOf(compileRoutes(released), request)).toBe(fate);
});

describe('an endpoint that needs no token', () => {
  test.each([
    ['beside login alone', [login], `public identity ${FORGOT}`],
    ['above a catch-all', [login, catchAll], `public identity ${FORGOT}`],
    ['under a narrower prefix', [login, { ...rest, path: '/api/identity/password/**' }], `public identity ${FORGOT}`],
    ['where login is closed', [rest], `token identity ${FORGOT}`],
    ['that a route names', [login, { ...rest, path: FORGOT }, rest], `token identity ${FORGOT}`],
    ['behind roles', [login, { ...rest, roles: ['ADMIN'] }], `token identity ${FORGOT}`],
    ['behind a deny', [login, { path: '/api/identity/password/**', deny: true }, rest], '403'],
    ['that goes elsewhere', [login, { ...rest, to: site }], `token site ${FORGOT}`],
  ])('%s', (_name, list, fate) => {
    expect(fateOf(tableOf(list), `POST ${FORGOT}`)).toBe(fate);
  });

  test('is not registration, where the team has closed that', () => {
    expect(fateOf(tableOf([login, rest]), 'POST /api/identity/register')).toMatch(/^token/);
  });

  test.each([
    ['/v2/id', { from: '/v2/id', to: '/api/identity' }],
    ['/v2/identity', { from: '/v2', to: '/api' }],
    ['/v2/api/identity', { from: '/v2', to: '/' }],
  ])('follows login to %s, with its rate limit', (prefix, rewrite) => {
    const table = tableOf([{ ...login, path: `${prefix}/login`, rewrite, rateLimit: { requests: 5, per: '1m' } }]);
    const target = `${prefix}/password/forgot`;
    expect(fateOf(table, `POST ${target}`)).toBe(`public identity ${FORGOT}`);
    const { route: id } = explain(table, { method: 'POST', target });
    expect(table.routes.find((one) => one.id === id).action.rateLimit).toEqual({ requests: 5, perMs: 60_000 });
  });
});

test.each([
  [[catchAll], 'GET /identity/login', 'public identity'],
  [[catchAll], 'GET /.well-known/jwks.json', 'public identity'],
  [[{ path: '/**', deny: true }], 'GET /identity/login', 'public identity'],
  [[{ path: '/{page}/login', to: site }], 'GET /identity/login', 'public identity'],
  [[{ path: '/identity/logo.png', to: site }, catchAll], 'GET /identity/logo.png', 'token site'],
  [[{ path: '/identity/logo.png', to: site }, catchAll], 'GET /identity/login', 'public identity'],
  [[{ path: ['/identity/x', '/**'], to: site }], 'GET /identity/login', 'public identity'],
  [
    [
      { ...catchAll, methods: ['GET'] },
      { path: '/identity/x', to: site },
    ],
    'POST /identity/x',
    'token site',
  ],
  [[{ path: '/identity/**', to: site }], 'GET /identity/admin', 'token site'],
  [[{ path: '/.well-known/**', to: site }], 'GET /.well-known/jwks.json', 'token site'],
  [[{ path: '/identity/admin/**', deny: true }], 'GET /identity/Admin', '403'],
])('a page is ours unless a route names it: %#', (list, request, fate) => {
  expect(fateOf(tableOf(list), request)).toMatch(new RegExp(`^${fate}`));
});
