import { CHANGE_KINDS, compare, opensAccess, type Difference } from './compare';
import { formsOf } from './look-alikes';
import { literalOf, takesPath } from './pattern';
import { pathOf, segmentsOf } from './request-path';
import type { PathPattern, RouteTable, TableRoute } from './table';
import { EVERY_METHOD, RouteTrie, winner } from './trie';
import { respellerAmong, witnessesAmong } from './witnesses';

export interface Change extends Difference {
  /** The requests lie within this pattern, or look like one that does. Other routes may keep parts of it. */
  pattern: string;
  /** `OTHER` stands for the methods that a route cannot name. */
  methods: string[];
  example: { method: string; path: string };
  /** The id of the route that took the requests, and of the one that takes them now. Null for a 404. */
  before: string | null;
  after: string | null;
}

type Tables = Record<'before' | 'after', RouteTable>;
type Tries = Record<'was' | 'is', RouteTrie<TableRoute>>;

/** The requests that all of `patterns` take and that go from one route to another, if earlier routes leave any. */
interface Handover {
  patterns: [PathPattern, ...PathPattern[]];
  before?: TableRoute;
  after?: TableRoute;
}

interface Found {
  change: Change;
  /** The guards that take these requests only as look-alikes of their paths. */
  lookAlikeTo: string[];
}

/** Every way in which a request fares differently under the second table, the gravest first. */
export function diffTables(tables: Tables): Change[] {
  const [was, is] = [new RouteTrie(tables.before.routes), new RouteTrie(tables.after.routes)];
  const everyRoute = [...tables.before.routes, ...tables.after.routes];
  const [witnesses, respell] = [witnessesAmong(everyRoute), respellerAmong(everyRoute)];

  function changeIn({ patterns, before, after }: Handover): Found | undefined {
    const pattern = patterns.reduce(intersection);
    const requests = witnesses(pattern).flatMap((segments) => {
      const [old, now] = [was.matching(segments), is.matching(segments)];
      return EVERY_METHOD.filter(
        (method) => winner(old, method)?.route === before && winner(now, method)?.route === after,
      ).map((method) => ({ method, path: pathOf(segments) }));
    });
    // A rewrite replaces literal segments only, so the requests of one handover all differ in the same way.
    const [example] = requests;
    const difference = example && compare(example.path, before, after);
    if (!difference) return undefined;
    const methods = EVERY_METHOD.filter((method) => requests.some((request) => request.method === method));
    const change = {
      ...difference,
      pattern: pattern.text,
      methods: methods.map((method) => (method === 'TRACE' ? 'OTHER' : method)),
      example,
      before: before?.id ?? null,
      after: after?.id ?? null,
    };
    const asWritten = (path: PathPattern) => takesPath({ ...path, loose: undefined }, segmentsOf(example.path));
    const lookAlikeTo = [before, after].flatMap((route) => (route && !route.paths.some(asWritten) ? route.id : []));
    return { change, lookAlikeTo };
  }

  const found = new Map<string, Found>();
  for (const handover of handovers(tables, { was, is })) {
    const [first, ...others] = handover.patterns;
    const respelt = handover.patterns.some(({ loose }) => loose)
      ? changeIn({ ...handover, patterns: [respell(first), ...others.map(respell)] })
      : undefined;
    for (const one of [changeIn(handover), respelt]) {
      if (one) found.set(JSON.stringify([one.change.pattern, one.change.before, one.change.after]), one);
    }
  }
  const changes = withoutEchoes([...found.values()]);
  return CHANGE_KINDS.flatMap((kind) => changes.filter((change) => change.kind === kind));
}

function* handovers(tables: Tables, { was, is }: Tries): Generator<Handover> {
  for (const after of tables.after.routes) {
    for (const pattern of after.paths.flatMap(formsOf)) {
      yield { patterns: [pattern], after };
      for (const old of was.overlapping(pattern)) yield { patterns: [pattern, old.form], before: old.route, after };
    }
  }
  for (const before of tables.before.routes) {
    for (const pattern of before.paths.flatMap(formsOf)) yield { patterns: [pattern], before };
  }

  // What a built-in route leaves out goes to whichever route comes next, or to none.
  const leftOut = [...tables.before.routes, ...tables.after.routes].flatMap(({ except = [] }) => except);
  for (const pattern of new Set(leftOut)) {
    for (const old of [undefined, ...was.overlapping(pattern)]) {
      for (const now of [undefined, ...is.overlapping(pattern)]) {
        const forms = [old?.form ?? [], now?.form ?? []].flat();
        yield { patterns: [pattern, ...forms], before: old?.route, after: now?.route };
      }
    }
  }
}

/** A guard's look-alikes change with its path. They are worth an entry where they open something of their own. */
function withoutEchoes(found: Found[]): Change[] {
  const plain = found.flatMap(({ change, lookAlikeTo }) => (lookAlikeTo.length === 0 ? change : []));
  const echoes = ({ change, lookAlikeTo }: Found, other: Change) =>
    opensAccess(change)
      ? (['kind', 'before', 'after'] as const).every((key) => change[key] === other[key]) &&
        change.methods.every((method) => other.methods.includes(method))
      : lookAlikeTo.some((guard) => guard === other.before || guard === other.after);

  const lookAlikes = found
    .filter((one) => one.lookAlikeTo.length > 0 && !plain.some((other) => echoes(one, other)))
    .map(({ change, lookAlikeTo: [guard = ''] }) => ({
      ...change,
      details: [...change.details, `stands for the other spellings of a path of ${guard}`],
    }));
  return [...plain, ...lookAlikes];
}

/** Of two patterns that overlap. Where both have a literal, a strict pattern's spelling is the one that both take. */
function intersection(a: PathPattern, b: PathPattern): PathPattern {
  const [longer, shorter] = a.segments.length >= b.segments.length ? [a, b] : [b, a];
  const [stricter, looser] = shorter.loose ? [longer, shorter] : [shorter, longer];
  const segments = longer.segments.map((segment, at) => {
    const literal = literalOf(stricter.segments[at]) ?? literalOf(looser.segments[at]);
    return literal === undefined ? segment : { literal };
  });
  const prefix = a.prefix && b.prefix;
  const parts = segments.map((segment) => ('literal' in segment ? segment.literal : `{${segment.parameter}}`));
  return { text: pathOf(prefix ? [...parts, '**'] : parts), segments, prefix };
}
