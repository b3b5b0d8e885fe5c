import { CHANGE_KINDS, compare, type Difference } from './compare';
import { literalOf } from './pattern';
import { pathOf } from './request-path';
import type { PathPattern, RouteTable, TableRoute } from './table';
import { EVERY_METHOD, RouteTrie, winner } from './trie';
import { witnessesAmong } from './witnesses';

export interface Change extends Difference {
  /** The requests lie within this pattern. Other routes may keep parts of it. */
  pattern: string;
  /** `OTHER` stands for the methods that a route cannot name. */
  methods: string[];
  example: { method: string; path: string };
  /** The id of the route that took the requests, and of the one that takes them now. Null for a 404. */
  before: string | null;
  after: string | null;
}

/** The requests in `pattern` that go from one route to another, if earlier routes leave any. */
interface Handover {
  pattern: PathPattern;
  before?: TableRoute;
  after?: TableRoute;
}

/** Every way in which a request fares differently under the second table, the gravest first. */
export function diffTables(tables: { before: RouteTable; after: RouteTable }): Change[] {
  const [was, is] = [new RouteTrie(tables.before.routes), new RouteTrie(tables.after.routes)];
  const witnesses = witnessesAmong([...tables.before.routes, ...tables.after.routes]);

  function* handovers(): Generator<Handover> {
    for (const after of tables.after.routes) {
      for (const pattern of after.paths) {
        yield { pattern, after };
        for (const old of was.overlapping(pattern)) {
          yield { pattern: intersection(pattern, old.pattern), before: old.route, after };
        }
      }
    }
    for (const before of tables.before.routes) for (const pattern of before.paths) yield { pattern, before };
  }

  function changeIn({ pattern, before, after }: Handover): Change | undefined {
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
    return {
      ...difference,
      pattern: pattern.text,
      methods: methods.map((method) => (method === 'TRACE' ? 'OTHER' : method)),
      example,
      before: before?.id ?? null,
      after: after?.id ?? null,
    };
  }

  const changes = new Map<string, Change>();
  for (const handover of handovers()) {
    const change = changeIn(handover);
    if (change) changes.set(JSON.stringify([change.pattern, change.before, change.after]), change);
  }
  return CHANGE_KINDS.flatMap((kind) => [...changes.values()].filter((change) => change.kind === kind));
}

/** Of two patterns that overlap. */
function intersection(a: PathPattern, b: PathPattern): PathPattern {
  const [longer, shorter] = a.segments.length >= b.segments.length ? [a, b] : [b, a];
  const segments = longer.segments.map((segment, at) => {
    const literal = literalOf(shorter.segments[at]);
    return literal === undefined ? segment : { literal };
  });
  const prefix = a.prefix && b.prefix;
  const parts = segments.map((segment) => ('literal' in segment ? segment.literal : `{${segment.parameter}}`));
  return { text: pathOf(prefix ? [...parts, '**'] : parts), segments, prefix };
}
