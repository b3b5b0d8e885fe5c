import { formsOf, lookAlikesOf } from './look-alikes';
import { pathOf } from './request-path';
import { spellingsOf } from './spelling';
import type { PathPattern } from './table';

/** A regular expression for the normalised paths, without a query, that the patterns take. Match it as a whole. */
export const expressionOf = (patterns: readonly PathPattern[]): string =>
  patterns.flatMap(formsOf).map(expression).join('|');

function expression({ segments, prefix, loose }: PathPattern): string {
  const spellings = loose ? lookAlikesOf : spellingsOf;
  const start = pathOf(segments.map((segment) => ('literal' in segment ? spellings(segment.literal) : '[^/]+')));
  return prefix ? `${start}(/.*)?` : start;
}
