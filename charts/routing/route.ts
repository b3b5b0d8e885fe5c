import type { Role } from '../../common/roles';
import { placeOfCaller, type Place } from './place';
import type { Method } from './table';
import type { Duration, Size } from './units';
import type { Upstream } from './upstream';

export interface RouteOptions {
  /** Names the route in logs, metrics and findings: lower-case letters, digits and hyphens. */
  id: string;
  /**
   * One pattern or several, matched by whole segments and with case. `/api/teams` is exact, `{id}` takes any one
   * segment, and `/api/teams/**` takes `/api/teams` and everything below it. With `roles` or `deny` it also takes
   * another letter case, a trailing slash, and `007` for `7`.
   */
  path: string | readonly string[];
  /** GET implies HEAD only with `roles` or `deny`. Default: every method. */
  methods?: readonly Method[];
  /** Lets anyone through without a token. Default: `false`. */
  public?: boolean;
  /** Any other role gets 403. Not with `public`. Default: every role. */
  roles?: readonly Role[];
  /** Nobody passes: 403. It takes the place of `to`. Default: `false`. */
  deny?: boolean;
  /** An upstream, or a split in which each gets its weight's share of the requests. Required, unless `deny` is set. */
  to?: Upstream | readonly { upstream: Upstream; weight: number }[];
  /** Replaces the start of the path, such as `{ from: '/api/auth', to: '/api/identity' }`. Default: no change. */
  rewrite?: { from: string; to: string };
  /** How long the upstream has for its whole answer, retries included, before a 504. Default: `'30s'`. */
  timeout?: Duration;
  /** Further tries, 0 to 5, of a request that never left the gateway, or of a GET or HEAD that was cut. Default: 2. */
  retries?: number;
  /** A larger body gets 413. Default: `'16MB'`, or `'16KB'` for a route to identity. */
  bodyLimit?: Size;
  /** For each client address, in each gateway replica; further requests get 429. Default: no limit. */
  rateLimit?: { requests: number; per: Duration };
  /** Set on each request, in place of the client's. Default: none. */
  requestHeaders?: Readonly<Record<string, string>>;
  /** Set on each response, in place of the upstream's. Default: none. */
  responseHeaders?: Readonly<Record<string, string>>;
  /** Passes the browser's cookies on, the refresh token among them. Default: only to identity. */
  cookies?: boolean;
  /** Carries WebSockets and server-sent events, until the caller's token expires. Default: `false`. */
  stream?: boolean;
}

export interface Route {
  readonly options: RouteOptions;
  readonly place?: Place;
}

export type Routes = readonly Route[];

/**
 * Declares a route, and notes where, so that a finding can point to it.
 *
 * @example
 * import { defineRoutes, route, service } from 'techcup-gateway';
 *
 * const teams = service({ name: 'teams', port: 8083 });
 * export default defineRoutes([
 *   route({ id: 'logo', methods: ['GET'], path: '/api/teams/{id}/logo', public: true, to: teams }),
 *   route({ id: 'disband', methods: ['DELETE'], path: '/api/teams/{id}', roles: ['ADMIN'], to: teams }),
 *   route({ id: 'internal', path: '/api/teams/internal/**', deny: true }),
 *   route({ id: 'teams', path: '/api/teams/**', to: teams, timeout: '10s' }),
 * ]);
 */
export function route(options: RouteOptions): Route {
  return { options, place: placeOfCaller(route) };
}

/**
 * The default export of routes.ts. The first route that matches a request wins.
 *
 * @example
 * import { defineRoutes, identity, route } from 'techcup-gateway';
 *
 * export default defineRoutes([route({ id: 'me', methods: ['GET'], path: '/api/identity/me', to: identity })]);
 */
export function defineRoutes(routes: Routes): Routes {
  return routes;
}
