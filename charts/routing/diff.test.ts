import { compileRoutes } from './compile';
import { diffTables } from './diff';
import { route } from './route';
import { service } from './upstream';

const [teams, canary] = ['teams', 'canary'].map((name) => service({ name, port: 8083, docs: false }));
const weights = (stable, next) => [
  { upstream: teams, weight: stable },
  { upstream: canary, weight: next },
];
const all = { id: 'all', path: '/a/**' };

function diff(before, after) {
  const compile = (list) => compileRoutes(list.map((options) => route({ to: teams, ...options })));
  return diffTables({ before: compile(before), after: compile(after) });
}

test('a route that opens part of another shows just that part', () => {
  expect(diff([all], [{ id: 'logo', path: '/a/{id}/logo', methods: ['GET'], public: true }, all])).toEqual([
    {
      kind: 'newly-public',
      pattern: '/a/{id}/logo',
      methods: ['GET'],
      example: { method: 'GET', path: '/a/1/logo' },
      before: 'all',
      after: 'logo',
      details: ['token: needed → not needed'],
    },
  ]);
});

test('removing a protected route shows what a public one below it now takes', () => {
  const open = { ...all, public: true };
  expect(diff([{ id: 'admin', path: '/a/admin/**' }, open], [open])).toMatchObject([
    { kind: 'newly-public', pattern: '/a/admin/**' },
  ]);
});

test('a new service shows its public documentation', () => {
  const to = service({ name: 'news', port: 80 });
  expect(diff([], [{ ...all, to }])).toMatchObject([
    { kind: 'newly-public', pattern: '/api/news/v3/api-docs' },
    { kind: 'added', pattern: '/a/**' },
  ]);
});

test.each([
  ['a new id', [all], [{ ...all, id: 'other' }]],
  ['a default written out', [all], [{ ...all, timeout: '30000ms', public: false }]],
  ['the same shares', [{ ...all, to: weights(9, 1) }], [{ ...all, to: weights(90, 10).reverse() }]],
  ['a canary without traffic', [all], [{ ...all, to: weights(1, 0) }]],
  ['a rewrite to the same path', [all], [{ ...all, rewrite: { from: '/a', to: '/a/' } }]],
  ['a route that repeats a later one', [all], [{ id: 'part', path: '/a/b' }, all]],
])('%s changes nothing', (_name, before, after) => {
  expect(diff(before, after)).toEqual([]);
});

test.each([
  [{ to: weights(9, 1) }, 'rerouted', 'upstream: teams:8083 → canary:8083 10% + teams:8083 90%'],
  [{ to: { ...teams, port: 9090 } }, 'rerouted', 'upstream: teams:8083 → teams:9090'],
  [{ rewrite: { from: '/a', to: '/b' } }, 'rerouted', 'path: /a → /b'],
  [{ bodyLimit: '1MB' }, 'limits', 'bodyLimit: 16MB → 1MB'],
  [{ retries: 0 }, 'limits', 'retries: 2 → 0'],
  [{ rateLimit: { requests: 5, per: '60s' } }, 'limits', 'rateLimit: none → 5 per 1m'],
  [{ cookies: true }, 'headers', 'cookies: dropped → passed on'],
  [{ responseHeaders: { 'X-A': 'none' } }, 'headers', "response header x-a: none → 'none'"],
])('says what changed: %j', (options, kind, detail) => {
  expect(diff([all], [{ ...all, ...options }])).toMatchObject([{ kind, details: [detail] }]);
});

test('a public route is newly public where it reaches more, but not where only the shares move', () => {
  const open = (to) => [{ ...all, public: true, to }];
  expect(diff(open(teams), open(weights(9, 1)))).toMatchObject([{ kind: 'newly-public' }]);
  expect(diff(open(weights(9, 1)), open(weights(5, 5)))).toMatchObject([{ kind: 'rerouted' }]);
  expect(diff(open(weights(9, 1)), open(canary))).toMatchObject([{ kind: 'rerouted' }]);
});

describe('roles and deny', () => {
  const part = { id: 'part', path: '/a/b' };
  const only = (...roles) => ({ ...part, roles });
  const denied = { ...part, deny: true, to: undefined };

  test.each([
    [[only('ADMIN')], [only('ADMIN', 'PLAYER')], 'newly-allowed', 'roles: ADMIN → PLAYER, ADMIN'],
    [[only('ADMIN')], [only('PLAYER')], 'newly-allowed', 'roles: ADMIN → PLAYER'],
    [[only('ADMIN')], [], 'newly-allowed', 'roles: ADMIN → any'],
    [[denied], [], 'newly-allowed', 'roles: nobody → any'],
    [[denied], [only('ADMIN')], 'newly-allowed', 'roles: nobody → ADMIN'],
    [[only('ADMIN', 'PLAYER')], [only('ADMIN')], 'newly-restricted', 'roles: PLAYER, ADMIN → ADMIN'],
    [[], [only('ADMIN')], 'newly-restricted', 'roles: any → ADMIN'],
    [[], [denied], 'newly-restricted', 'roles: any → nobody'],
  ])('one change of a guard is one entry: %#', (before, after, kind, detail) => {
    expect(diff([...before, all], [...after, all])).toMatchObject([
      { kind, pattern: '/a/b', details: expect.arrayContaining([detail]) },
    ]);
  });

  test('the order of roles changes nothing', () => {
    expect(diff([only('ADMIN', 'PLAYER')], [only('PLAYER', 'ADMIN', 'ADMIN')])).toEqual([]);
  });

  test('a route that opens only another spelling of a guarded path is seen', () => {
    const slash = { id: 'slash', path: '/a/b/', public: true };
    expect(diff([denied], [slash, denied])).toMatchObject([{ kind: 'newly-public', pattern: '/a/b/' }]);
  });
});

test('a stream, and a static site that starts to get the secret, are changes', () => {
  expect(diff([all], [{ ...all, stream: true }])).toMatchObject([{ kind: 'limits' }]);
  const site = { id: 'site', path: '/**', public: true };
  expect(diff([site], [{ ...site, to: { ...teams, internalSecret: true } }])).toMatchObject([
    { kind: 'headers', details: ['internal secret: not sent to teams → sent'] },
  ]);
});

test('giving one of our pages back, or taking one, is a change', () => {
  const closed = { id: 'closed', methods: ['GET'], path: '/identity/account', deny: true, to: undefined };
  expect(diff([closed], [])).toContainEqual(
    expect.objectContaining({ kind: 'newly-public', before: 'closed', after: 'identity_pages' }),
  );
  expect(diff([], [closed])).toContainEqual(expect.objectContaining({ kind: 'gone', methods: ['POST'] }));
});
