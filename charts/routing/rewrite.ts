import { literalOf, parsePattern } from './pattern';
import { pathOf, segmentsOf } from './request-path';
import { canonicalSegment } from './spelling';
import type { Forward } from './table';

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
