import { compileRoutes } from './compile';
import { route } from './route';
import { service } from './upstream';
import { findWaysRound } from './ways-round';

const [users, site] = ['users', 'site'].map((name) => service({ name, port: 80, docs: false }));
const all = { path: '/users/**', to: users };
const alias = { path: '/people/**', to: users, rewrite: { from: '/people', to: '/users' } };
const admins = { path: '/users/export', roles: ['ADMIN'], to: users };
const denied = { path: '/users/export', deny: true };

function waysRound(list) {
  const table = compileRoutes(list.map((options, at) => route({ id: `r${at}`, ...options })));
  return findWaysRound(table).map(({ problem }) => problem.split(' ', 2).join(' '));
}

test.each([
  ['a rewrite to a path behind roles', [admins, all, alias], ['GET /people/export']],
  ['a rewrite to a denied path', [denied, all, alias], ['GET /people/export']],
  ['the path that a guard rewrites to', [{ ...alias, roles: ['ADMIN'] }, all], ['GET /users']],
  [
    'a rewrite into a guarded prefix',
    [{ ...admins, methods: ['DELETE'], path: '/users/**' }, all, { ...alias, path: '/people/{id}' }],
    ['DELETE /people/1'],
  ],
  [
    'a rewrite deeper than the guard',
    [
      { ...admins, path: '/users/**' },
      { ...alias, rewrite: { from: '/people', to: '/users/all' } },
    ],
    ['GET /people'],
  ],
  [
    "a rewrite whose parameter takes the guard's word",
    [admins, all, { ...alias, path: '/people/{id}' }],
    ['GET /people/export'],
  ],
  ['a rewrite to a path that is denied, with no route below', [denied, alias], ['GET /people/export']],
  ['a number', [{ ...denied, methods: ['DELETE'], path: '/users/1' }, all], ['DELETE /users/1.0']],
  ['both paths guarded', [admins, { ...denied, path: '/people/export' }, all, alias], ['GET /users/export']],
  ['both paths guarded alike', [{ ...denied, path: ['/users/export', '/people/export'] }, all, alias], []],
  ['a rewrite to another upstream', [admins, all, { ...alias, to: site }], []],
  ['a number with nothing open beside it', [{ ...admins, path: '/users/1' }], []],
])('%s', (_name, list, expected) => {
  expect(waysRound(list)).toEqual(expected);
});
