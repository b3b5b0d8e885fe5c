import { createHash } from 'node:crypto';
import { builtInRoutes } from './built-in';
import { checkRoutes, type CheckOptions } from './check';
import { FindingsError } from './findings';
import { identityRoutes } from './identity-routes';
import type { RouteTable } from './table';

/** Turns what routes.ts exports into the route table. Throws a UsageError with every finding. */
export const compileRoutes = (input: unknown, options?: CheckOptions): RouteTable =>
  compileWithPlaces(input, options).table;

/** `places` says, by id, where each route is written. */
export function compileWithPlaces(input: unknown, options?: CheckOptions) {
  const { routes, upstreams, findings, places } = checkRoutes(input, options);
  if (findings.length > 0) throw new FindingsError(findings);
  const hash = createHash('sha256').update(JSON.stringify(routes)).digest('hex').slice(0, 12);
  const builtIn = [...builtInRoutes({ upstreams, hash }), ...identityRoutes(routes)];
  const table: RouteTable = { routes: [...builtIn, ...routes], upstreams, hash };
  return { table, places };
}
