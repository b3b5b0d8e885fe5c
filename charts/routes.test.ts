import routes from './routes';
import production from './routes.production';
import { compileRoutes } from './routing/compile';
import { diffTables } from './routing/diff';
import { explain } from './routing/explain';
import released from './routing/testing/released-routes';
import { findWaysRound } from './routing/ways-round';

test('the released routes.ts keeps its hash, and the default one answers as it does', () => {
  const before = compileRoutes(released);
  expect(before.hash).toBe('8afbf35f6139');
  expect(diffTables({ before, after: compileRoutes(routes) })).toEqual([]);
});

describe('the production table', () => {
  const table = compileRoutes(production);

  function passes(caller, request) {
    const [method, target] = request.split(' ');
    const { upstream, roles, public: open } = explain(table, { method, target });
    return upstream !== null && (open || (caller !== 'visitor' && (roles?.includes(caller) ?? true)));
  }

  test.each([
    ['DELETE /api/users/1', ['ADMIN']],
    ['DELETE /api/Users/01/', ['ADMIN']],
    ['GET /api/users', ['PLAYER', 'ADMIN']],
    ['HEAD /api/users/', ['PLAYER', 'ADMIN']],
    ['GET /api/users/7', ['INVITED', 'PLAYER', 'ADMIN']],
    ['POST /api/users/register', []],
    ['POST /api/users/Login/', []],
    ['PATCH /api/users/7/system-role', []],
    ['GET /api/tournaments/active', ['visitor', 'INVITED', 'PLAYER', 'ADMIN']],
    ['GET /api/stats/scorers', ['visitor', 'INVITED', 'PLAYER', 'ADMIN']],
    ['POST /api/stats/scorers', ['INVITED', 'PLAYER', 'ADMIN']],
    ['POST /api/auth/register', ['visitor', 'INVITED', 'PLAYER', 'ADMIN']],
  ])('%s is for %j', (request, callers) => {
    expect(['visitor', 'INVITED', 'PLAYER', 'ADMIN'].filter((caller) => passes(caller, request))).toEqual(callers);
  });

  test('has no way round its guards, and loses nothing that the default one routes', () => {
    expect(findWaysRound(table)).toEqual([]);
    const kinds = diffTables({ before: compileRoutes(routes), after: table }).map(({ kind }) => kind);
    expect(new Set(kinds)).toEqual(new Set(['newly-public', 'newly-restricted']));
  });
});
