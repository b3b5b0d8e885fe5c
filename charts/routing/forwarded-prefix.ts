import { literalOf } from './pattern';
import { pathOf } from './request-path';
import type { TableRoute } from './table';

/**
 * What a rewrite takes off the front of a path, for `X-Forwarded-Prefix`. Undefined where the client's path is not a
 * prefix and then the upstream's path, which is all that the header can say.
 */
export function forwardedPrefix({ paths, action }: TableRoute): string | undefined {
  if (action.kind !== 'forward' || !action.rewrite) return undefined;
  const { segments, to } = action.rewrite;
  const from = pathOf(paths[0]?.segments.slice(0, segments).flatMap((segment) => literalOf(segment) ?? []) ?? []);
  return from !== to && from.endsWith(to) ? from.slice(0, from.length - to.length) : undefined;
}
