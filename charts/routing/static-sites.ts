import type { RouteTable, TableRoute } from './table';
import { identity, type Upstream } from './upstream';

type Routing = Omit<RouteTable, 'hash'>;

/**
 * Marks the static sites, so that they get no internal secret unless they ask for it. The secret vouches for the
 * X-User-* headers, which such a server never gets, and its host may be anyone's.
 */
export function withholdSecret({ routes, upstreams }: Routing): Routing {
  const namesIn = (some: TableRoute[]) =>
    new Set(
      some.flatMap(({ action }) => (action.kind === 'forward' ? action.targets : [])).map((to) => to.upstream.name),
    );
  const takingAll = namesIn(routes.filter(({ paths }) => paths.some(({ text }) => text === '/**')));
  const behindToken = namesIn(routes.filter((route) => !route.public)).add(identity.name);
  const marked = (upstream: Upstream): Upstream =>
    takingAll.has(upstream.name) && !behindToken.has(upstream.name)
      ? { ...upstream, internalSecret: upstream.internalSecret ?? false }
      : upstream;

  return {
    upstreams: upstreams.map(marked),
    routes: routes.map((route) => {
      if (route.action.kind !== 'forward') return route;
      const targets = route.action.targets.map((target) => ({ ...target, upstream: marked(target.upstream) }));
      return { ...route, action: { ...route.action, targets } };
    }),
  };
}
