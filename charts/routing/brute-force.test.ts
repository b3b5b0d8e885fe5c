import fc from 'fast-check';
import { checkRoutes } from './check';
import { compileRoutes } from './compile';
import { diffTables } from './diff';
import { route } from './route';
import { firstMatch, forwardedPath, REQUESTS, routeLists, routeOptions, takes } from './testing/brute-force';

const RUNS = { seed: 20261220, numRuns: 300 };

test('check reports exactly the paths on which a route wins no request', () => {
  const seen = { dead: 0, together: 0 };
  fc.assert(
    fc.property(routeLists, (routes) => {
      const winners = REQUESTS.map((request) => firstMatch(routes, request));
      const expected = routes.flatMap((options) => {
        const wins = (pattern) => REQUESTS.some(({ path }, at) => winners[at] === options && takes(pattern, path));
        const dead = options.path.filter((pattern) => !wins(pattern));
        const where = dead.length < options.path.length ? ` on ${dead.join(', ')}` : '';
        return dead.length > 0 ? [[options.id, `It can never match${where}`]] : [];
      });
      const { findings } = checkRoutes(routes.map(route));
      expect(findings.map(({ route: id, problem }) => [id, problem.split(':')[0]])).toEqual(expected);
      seen.dead += findings.length;
      seen.together += findings.filter(({ problem }) => problem.includes('together')).length;
    }),
    RUNS,
  );
  expect(seen.dead).toBeGreaterThan(100);
  expect(seen.together).toBeGreaterThan(20);
});

function kindOfChange(before, after, path) {
  if (!after) return before && 'gone';
  if (!before) return after.public ? 'newly-public' : 'added';
  const moved = before.to !== after.to || forwardedPath(before, path) !== forwardedPath(after, path);
  if (after.public && (!before.public || moved)) return 'newly-public';
  if (before.public && !after.public) return 'newly-protected';
  if (moved) return 'rerouted';
  const isShort = ({ timeout }) => timeout?.startsWith('5') ?? false;
  if (isShort(before) !== isShort(after)) return 'limits';
  return !before.cookies === !after.cookies ? undefined : 'headers';
}

/** A table and an edit of it: some routes dropped or moved, one changed in part, perhaps one added. */
const edits = routeLists.chain((before) =>
  fc
    .record({
      kept: fc.shuffledSubarray(before, { minLength: Math.max(0, before.length - 1) }),
      other: routeOptions,
      option: fc.constantFrom('public', 'to', 'timeout', 'cookies', 'methods'),
      add: fc.boolean(),
    })
    .map(({ kept, other, option, add }) => {
      const changed = kept.map((options, at) => (at === 0 ? { ...options, [option]: other[option] } : options));
      return { before, after: add ? [{ ...other, id: 'new' }, ...changed] : changed };
    }),
);

test('diff covers every request that fares differently, and each of its examples does', () => {
  const kinds = new Set();
  const compile = (routes) => compileRoutes(routes.map(route), { allowUnreachable: true });
  fc.assert(
    fc.property(edits, ({ before, after }) => {
      const changes = diffTables({ before: compile(before), after: compile(after) });
      const truth = (request) => {
        const [was, is] = [firstMatch(before, request), firstMatch(after, request)];
        return { kind: kindOfChange(was, is, request.path), before: was?.id ?? null, after: is?.id ?? null };
      };
      for (const change of changes) expect(change).toMatchObject(truth(change.example));

      const missed = REQUESTS.filter((request) => {
        const { kind, ...ids } = truth(request);
        const covers = (change) =>
          change.kind === kind &&
          change.before === ids.before &&
          change.after === ids.after &&
          change.methods.includes(request.method.replace('PURGE', 'OTHER')) &&
          takes(change.pattern, request.path);
        return kind && !changes.some(covers);
      });
      expect(missed).toEqual([]);
      for (const { kind } of changes) kinds.add(kind);
    }),
    RUNS,
  );
  expect(kinds.size).toBe(7);
});
