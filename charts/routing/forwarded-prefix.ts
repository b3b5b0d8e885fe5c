import { rewriteOf } from './rewrite';
import type { TableRoute } from './table';

/**
 * What a rewrite takes off the front of a path, for `X-Forwarded-Prefix`. Undefined where the client's path is not a
 * prefix and then the upstream's path, which is all that the header can say.
 */
export function forwardedPrefix(route: TableRoute): string | undefined {
  const { from = '/', to = '/' } = rewriteOf(route) ?? {};
  if (from === to) return undefined;
  if (to === '/') return from;
  return from.endsWith(to) ? from.slice(0, -to.length) : undefined;
}
