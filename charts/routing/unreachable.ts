import type { PathPattern } from './table';
import { EVERY_METHOD, RouteTrie, takesMethod, winner, type Match } from './trie';
import { witnessesAmong } from './witnesses';

export interface Unreachable<Route> {
  route: Route;
  /** Those of its paths on which it wins no request. */
  paths: PathPattern[];
  /** The earlier routes that win them. */
  coveredBy: Route[];
}

/** The routes with a path that earlier routes cover, alone or together. */
export function findUnreachable<Route extends Match>(routes: readonly Route[]): Unreachable<Route>[] {
  const trie = new RouteTrie(routes);
  const witnesses = witnessesAmong(routes);

  /** Empty if the route wins a request. */
  function coverOf(route: Route, pattern: PathPattern): Route[] {
    const methods = EVERY_METHOD.filter((method) => takesMethod(route, method));
    const cover: Route[] = [];
    for (const path of witnesses(pattern)) {
      const entries = trie.matching(path);
      cover.push(...methods.flatMap((method) => winner(entries, method)?.route ?? []));
      if (cover.includes(route)) return [];
    }
    return cover;
  }

  return routes.flatMap((route) => {
    const covers = route.paths.map((pattern) => coverOf(route, pattern));
    const paths = route.paths.filter((_, at) => covers[at]?.length);
    return paths.length > 0 ? { route, paths, coveredBy: [...new Set(covers.flat())] } : [];
  });
}
