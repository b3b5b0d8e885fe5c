import { createHash } from 'node:crypto';
import { builtInRoutes } from './built-in';
import { checkRoutes, type CheckOptions } from './check';
import { FindingsError } from './findings';
import type { RouteTable } from './table';

/** Turns what routes.ts exports into the route table. Throws a UsageError with every finding. */
export function compileRoutes(input: unknown, options?: CheckOptions): RouteTable {
  const { routes, upstreams, findings } = checkRoutes(input, options);
  if (findings.length > 0) throw new FindingsError(findings);
  const hash = createHash('sha256').update(JSON.stringify(routes)).digest('hex').slice(0, 12);
  return { routes: [...builtInRoutes({ upstreams, hash }), ...routes], upstreams, hash };
}
