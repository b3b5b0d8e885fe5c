import { escapeByte, unescapeByte, UNRESERVED } from './spelling';

/**
 * Normalised paths that an upstream could read as another path than the one that we matched: Tomcat drops what follows
 * a semicolon, some servers decode an escaped slash or backslash, and `//`, which Envoy does not merge, starts a host.
 */
export const INVALID_PATH = '//|.*(;|%2[fF]|%5[cC]).*';

const A_PERCENT_THAT_DECODING_WOULD_ARM = /%(?![0-9a-f]{2})(?=(?:[0-9a-f]|%3\d|%[46][1-6]){2})/gi;

/**
 * What Envoy makes of a request's target with `normalize_path` and `merge_slashes`, or undefined where the gateway
 * refuses it. The order of the steps is Envoy's, and the test in e2e/routes holds the two together.
 */
export function normaliseTarget(target: string): { path: string; query: string } | undefined {
  const [sent = ''] = target.split('?', 1);
  const withoutDotParameters = sent.replace(/(\/\.\.?);[^/]*/g, '$1');
  if (target.includes('#') || withoutDotParameters.includes('%00')) return undefined;
  const spelt = withoutDotParameters
    .replaceAll('\\', '/')
    .replace(A_PERCENT_THAT_DECODING_WOULD_ARM, '%25')
    .replace(/%[0-9a-f]{2}/gi, (escape) => (UNRESERVED.test(unescapeByte(escape)) ? unescapeByte(escape) : escape))
    .replace(/["<>^`{|}]/g, escapeByte);
  const path = mergeSlashes(resolveDots(spelt));
  return new RegExp(`^(?:${INVALID_PATH})$`).test(path) ? undefined : { path, query: target.slice(sent.length) };
}

export const segmentsOf = (path: string): string[] => path.split('/').slice(1);

export const pathOf = (segments: readonly string[]): string => segments.map((segment) => `/${segment}`).join('');

function resolveDots(path: string): string {
  const kept: string[] = [];
  for (const segment of segmentsOf(path)) {
    if (segment === '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  return pathOf(/\/\.\.?$/.test(path) ? [...kept, ''] : kept);
}

const mergeSlashes = (path: string) => (/^\/{2,}$/.test(path) ? '//' : path.replace(/\/+/g, '/'));
