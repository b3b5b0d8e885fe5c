// What matching cannot close: the requests by which someone may still reach what a guard keeps from them.
import { admitsMore, isGuard } from './access';
import { activeTargets } from './describe';
import type { Mistake } from './findings';
import { isNumber } from './look-alikes';
import { literalOf, takesPath } from './pattern';
import { pathOf, segmentsOf } from './request-path';
import { originalPath, rewriteOf, rewritePath } from './rewrite';
import type { PathPattern, RouteTable, TableRoute } from './table';
import { EVERY_METHOD, RouteTrie, takesMethod } from './trie';
import { witnessesAmong } from './witnesses';

export interface WayRound extends Mistake {
  guard: TableRoute;
}

interface Sample {
  pattern: PathPattern;
  segments: string[];
  method: string;
}

const upstreamsOf = ({ action }: TableRoute) =>
  action.kind === 'forward' ? activeTargets(action).map(({ upstream }) => upstream.name) : [];

const forwarded = (path: string, { action }: TableRoute) =>
  action.kind === 'forward' ? rewritePath(path, action) : path;

export function findWaysRound({ routes }: RouteTable): WayRound[] {
  const trie = new RouteTrie(routes);
  const witnesses = witnessesAmong(routes);
  const oneForEachRewrite = [...new Map(routes.map((route) => [JSON.stringify(rewriteOf(route)), route])).values()];
  const takers = (method: string, path: string) =>
    trie.matching(segmentsOf(path)).flatMap(({ route }) => (takesMethod(route, method) ? route : []));

  // A path that each rewriting route sends on, and the pattern that it comes from.
  const rewritten = routes
    .filter(rewriteOf)
    .flatMap((route) =>
      route.paths.map((pattern) => ({ from: pattern, sent: forwarded(pathOf(witnesses(pattern)[0] ?? []), route) })),
    );

  /** One path of the guard's own, and one for each place within it to which a rewrite leads. */
  function samplesOf(guard: TableRoute, pattern: PathPattern): string[][] {
    const [own = []] = witnesses(pattern);
    const reached = rewritten.flatMap(({ from, sent }) => {
      const theirs = segmentsOf(originalPath(sent, guard) ?? '/');
      // A rewrite changes the head of a path, so its parameters keep their distance from the end.
      const isParameter = (at: number) => 'parameter' in (from.segments.at(at - theirs.length) ?? {});
      const both = theirs.map((segment, at) => (isParameter(at) ? (own[at] ?? segment) : segment));
      return [[...both, ...own.slice(both.length)]].filter((segments) => takesPath(pattern, segments));
    });
    return [own, ...reached];
  }

  function* waysRound(guard: TableRoute, { pattern, segments, method }: Sample): Generator<Mistake> {
    const path = pathOf(segments);
    const line = takers(method, path);
    // A deny has no upstream of its own: it guards that of the route below it, or with none there, every upstream.
    const guarded = line.find(({ action }) => action.kind === 'forward');
    if (line[0] !== guard) return;
    const laxerRoute = (other: string) => {
      const [route] = takers(method, other);
      const sameUpstream = route && upstreamsOf(route).some((name) => !guarded || upstreamsOf(guarded).includes(name));
      return sameUpstream && admitsMore(route, guard) ? route : undefined;
    };

    const target = forwarded(path, guarded ?? guard);
    for (const alias of oneForEachRewrite.flatMap((route) => originalPath(target, route) ?? [])) {
      const route = laxerRoute(alias);
      if (!route || forwarded(alias, route) !== target) continue;
      yield {
        problem: `${method} ${alias} gets round it: ${route.id} also sends that to the upstream as ${target}.`,
        fix: 'Guard that path in the same way.',
      };
    }

    const at = pattern.segments.findLastIndex((segment) => isNumber(literalOf(segment) ?? ''));
    const fraction = at >= 0 && pathOf(segments.with(at, `${segments[at] ?? ''}.0`));
    const route = fraction && laxerRoute(fraction);
    if (!route) return;
    yield {
      problem: `${method} ${fraction} may get round it, by ${route.id}: an upstream can read a number in many forms.`,
      fix: 'Guard every {id} there, or let the service check the id.',
    };
  }

  // One method and one sample are enough to show a path's fault.
  return routes.filter(isGuard).flatMap((guard) =>
    guard.paths.flatMap((pattern) => {
      const byMethod = samplesOf(guard, pattern).flatMap((segments) =>
        EVERY_METHOD.map((method) => [...waysRound(guard, { pattern, segments, method })]),
      );
      return (byMethod.find((found) => found.length > 0) ?? []).map((mistake) => ({ guard, ...mistake }));
    }),
  );
}
