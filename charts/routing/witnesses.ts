import { plainForm } from './look-alikes';
import { literalOf } from './pattern';
import type { PathPattern } from './table';
import type { Match } from './trie';

const literalsIn = (routes: readonly Match[]) =>
  routes
    .flatMap(({ paths }) => paths)
    .flatMap(({ segments }) => segments.flatMap((segment) => literalOf(segment) ?? []));

/**
 * Gives the few paths that speak for all that a pattern takes. Where the pattern takes any segment they have one that
 * no route names, and so the fewest rivals: a route that wins no witness wins nothing. Below a prefix, only the length
 * and a closing slash can matter, and no longer once the path is deeper than every pattern.
 */
export function witnessesAmong(routes: readonly Match[]): (pattern: PathPattern) => string[][] {
  const patterns = routes.flatMap(({ paths }) => paths);
  const deepest = patterns.reduce((depth, { segments }) => Math.max(depth, segments.length), 0);
  const named = new Set(literalsIn(routes).map(plainForm));
  let number = 1;
  while (named.has(String(number))) number++;
  const unnamed = String(number);

  return ({ segments, prefix }) => {
    const start = segments.map((segment) => literalOf(segment) ?? unnamed);
    if (!prefix) return [start];
    const extended = (extra: number) => [...start, ...Array<string>(extra).fill(unnamed)];
    const paths = Array.from({ length: deepest + 2 - start.length }, (_, extra) => extended(extra));
    return [...paths.filter((path) => path.length > 0), ...paths.map((path) => [...path, ''])];
  };
}

/** Spells a loose pattern's literals as no route does, so that its witnesses speak for all its look-alikes. */
export function respellerAmong(routes: readonly Match[]): (pattern: PathPattern) => PathPattern {
  const named = new Set(literalsIn(routes));
  function respell(literal: string): string {
    let other =
      [literal.toUpperCase(), `0${literal}`].find((one) => one !== literal && plainForm(one) === plainForm(literal)) ??
      literal;
    while (named.has(other)) other += '%20';
    return other;
  }
  return (pattern) => {
    if (!pattern.loose) return pattern;
    const segments = pattern.segments.map((segment) => {
      const literal = literalOf(segment);
      return literal ? { literal: respell(literal) } : segment;
    });
    return { ...pattern, segments };
  };
}
