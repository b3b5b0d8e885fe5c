import { placeOfCaller, type Place } from './place';
import type { Method } from './table';
import type { Duration, Size } from './units';
import type { Upstream } from './upstream';

export interface RouteOptions {
  /** Names the route in logs, metrics and findings: lower-case letters, digits and hyphens. */
  id: string;
  /**
   * One pattern or several, matched by whole segments and with case. `/api/teams` is exact, `{id}` takes any one
   * segment, and `/api/teams/**` takes `/api/teams` and everything below it.
   */
  path: string | readonly string[];
  /** Matched exactly: GET does not imply HEAD. Default: every method. */
  methods?: readonly Method[];
  /** Lets anyone through without a token. Default: `false`. */
  public?: boolean;
  /** An upstream, or a split in which each gets its weight's share of the requests. */
  to: Upstream | readonly { upstream: Upstream; weight: number }[];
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
}

export interface Route {
  readonly options: RouteOptions;
  readonly place?: Place;
}

export type Routes = readonly Route[];

/** Declares a route, and notes where, so that a finding can point to it. */
export function route(options: RouteOptions): Route {
  return { options, place: placeOfCaller(route) };
}

/** The default export of routes.ts. The first route that matches a request wins. */
export function defineRoutes(routes: Routes): Routes {
  return routes;
}
