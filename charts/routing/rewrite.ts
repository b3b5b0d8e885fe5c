import { literalOf, parsePattern } from './pattern';
import { pathOf, segmentsOf } from './request-path';
import { canonicalSegment } from './spelling';
import type { Forward, TableRoute } from './table';

// `/api/auth/` is `/api/auth`, and `/` has no segment.
const headOf = (path: string) => segmentsOf(path).filter(Boolean).map(canonicalSegment);

export function compileRewrite({ from, to }: { from: string; to: string }): Forward['rewrite'] {
  return { segments: headOf(from).length, to: pathOf(headOf(to)) };
}

export function startsWithSegments({ pattern, start }: { pattern: string; start: string }): boolean {
  const { segments } = parsePattern(pattern);
  return headOf(start).every((literal, at) => literalOf(segments[at]) === literal);
}

/** The path that the upstream gets for a normalised one. */
export function rewritePath(path: string, { rewrite }: Forward): string {
  if (!rewrite) return path;
  return rewrite.to + pathOf(segmentsOf(path).slice(rewrite.segments)) || '/';
}

/** A route's rewrite as one would write it. */
export function rewriteOf({ action, paths }: TableRoute): { from: string; to: string } | undefined {
  if (action.kind !== 'forward' || !action.rewrite) return undefined;
  const head = paths[0]?.segments.slice(0, action.rewrite.segments) ?? [];
  return { from: pathOf(head.flatMap((segment) => literalOf(segment) ?? [])) || '/', to: action.rewrite.to || '/' };
}

/** The path that a route's rewrite turns into `forwarded`, if there is one. The route need not take it. */
export function originalPath(forwarded: string, route: TableRoute): string | undefined {
  const { from, to } = rewriteOf(route) ?? { from: '/', to: '/' };
  if (!startsWithSegments({ pattern: forwarded, start: to })) return undefined;
  return pathOf([...headOf(from), ...segmentsOf(forwarded).slice(headOf(to).length)]);
}
