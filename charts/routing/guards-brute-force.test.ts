import fc from 'fast-check';
import { ROLES } from '../../common/roles';
import { checkRoutes } from './check';
import { compileRoutes } from './compile';
import { diffTables } from './diff';
import { explain } from './explain';
import { route } from './route';
import { one, takes, world } from './testing/brute-force';

const RUNS = { seed: 20261221, numRuns: 100 };
const REQUESTS = world({
  segments: ['a', 'A', '1', '01', 'z'],
  methods: ['GET', 'HEAD', 'POST', 'PUT'],
  deepestPattern: 2,
});

const isGuard = ({ roles, deny }) => Boolean(roles ?? deny);
const plain = (path) => path.toLowerCase().replaceAll('%20', '').replace(/\b0+1/g, '1');
const unslashed = (path) => path.replace(/(?<=.)\/$/, '');
const plainForms = new Map();
const plainForm = (path) => plainForms.get(path) ?? plainForms.set(path, unslashed(plain(path))).get(path);
const takesLookAlike = (pattern, path) => takes(plainForm(pattern), plainForm(path));

function takesRequest(options, { method, path }) {
  const names = (name) => options.methods?.includes(name) ?? true;
  if (!isGuard(options)) return names(method) && takes(options.path, path);
  return (names(method) || (method === 'HEAD' && names('GET'))) && takesLookAlike(options.path, path);
}

const firstMatch = (routes, request) => routes.find((options) => takesRequest(options, request));

const routeOptions = fc
  .record({
    segments: fc.array(fc.constantFrom('/a', '/a', '/A', '/1', '/01', '/{p}'), { maxLength: 2 }),
    ending: fc.constantFrom('', '', '/', '/**'),
    methods: fc.constantFrom(undefined, undefined, ['GET'], ['HEAD'], ['POST']),
    access: fc.constantFrom({}, { public: true }, { roles: ['ADMIN'] }, { roles: ['ADMIN', 'PLAYER'] }, { deny: true }),
  })
  .map(({ segments, ending, methods, access }) => ({
    path: segments.join('') + ending || '/',
    methods,
    ...access,
    to: access.deny ? undefined : one,
  }));

const routeLists = fc
  .array(routeOptions, { maxLength: 7, size: 'max' })
  .map((list) => list.map((options, at) => ({ id: `r${at}`, ...options })));

const compile = (routes) => compileRoutes(routes.map(route), { allowUnreachable: true });

test('explain gives a guard the look-alikes of its path, and no other route', () => {
  fc.assert(
    fc.property(routeLists, (routes) => {
      const table = compile(routes);
      const wrong = REQUESTS.filter(
        ({ method, path }) =>
          explain(table, { method, target: path }).route !== (firstMatch(routes, { method, path })?.id ?? null),
      );
      expect(wrong).toEqual([]);
    }),
    { ...RUNS, numRuns: 6 },
  );
});

test('check reports exactly the routes that win no request for their path as written', () => {
  let dead = 0;
  fc.assert(
    fc.property(routeLists, (routes) => {
      const wins = (options) =>
        REQUESTS.some((request) => takes(options.path, request.path) && firstMatch(routes, request) === options);
      const expected = routes.filter((options) => !wins(options)).map(({ id }) => id);
      expect(checkRoutes(routes.map(route)).findings.map((finding) => finding.route)).toEqual(expected);
      dead += expected.length;
    }),
    RUNS,
  );
  expect(dead).toBeGreaterThan(30);
});

const admitted = ({ deny, roles = ROLES, ...options }) =>
  deny ? [] : [...roles, ...(options.public ? ['anyone'] : [])];

function kindOfChange(before, after) {
  if (!after) return before && 'gone';
  if (after.public) return before?.public ? undefined : 'newly-public';
  if (!before) return after.deny ? 'newly-restricted' : 'added';
  if (admitted(after).some((role) => !admitted(before).includes(role))) return 'newly-allowed';
  if (before.public && !after.deny) return 'newly-protected';
  return admitted(after).length < admitted(before).length ? 'newly-restricted' : undefined;
}

const edits = routeLists.chain((before) =>
  fc
    .tuple(
      fc.shuffledSubarray(before, { minLength: Math.max(0, before.length - 1) }),
      fc.array(routeOptions, { maxLength: 1 }),
    )
    .map(([kept, added]) => ({ before, after: [...added.map((options) => ({ ...options, id: 'new' })), ...kept] })),
);

test('diff shows every request that opens, look-alikes too, and each of its examples is true', () => {
  const kinds = new Set();
  fc.assert(
    fc.property(edits, ({ before, after }) => {
      const changes = diffTables({ before: compile(before), after: compile(after) });
      const truth = (request) => {
        const [was, is] = [firstMatch(before, request), firstMatch(after, request)];
        return { kind: kindOfChange(was, is), before: was?.id ?? null, after: is?.id ?? null };
      };
      for (const { example, ...change } of changes) {
        expect(change).toMatchObject(truth(example));
        kinds.add(change.kind);
      }

      const missed = REQUESTS.filter((request) => {
        const { kind, ...ids } = truth(request);
        const covers = (change) =>
          change.kind === kind &&
          change.before === ids.before &&
          change.after === ids.after &&
          change.methods.includes(request.method);
        return ['newly-public', 'newly-allowed'].includes(kind) && !changes.some(covers);
      });
      expect(missed).toEqual([]);
    }),
    RUNS,
  );
  expect(kinds.size).toBe(6);
});
