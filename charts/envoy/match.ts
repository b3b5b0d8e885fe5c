import type { Forward, Method, PathPattern } from '../routing/table';
import type { Message } from './proto';

const quote = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * Paths that an upstream could read as another path than the one that we matched: Tomcat drops what follows a
 * semicolon in a segment, and some servers decode an escaped slash or backslash.
 */
export const INVALID_PATH_MATCH: Message = { safe_regex: { regex: '.*(;|%2[fF]|%5[cC]).*' } };

export function routeMatch(paths: readonly PathPattern[], methods: readonly Method[] | undefined): Message {
  return { ...pathMatch(paths), ...(methods && { headers: [methodMatch(methods)] }) };
}

function methodMatch(methods: readonly Method[]): Message {
  const string_match = methods.length === 1 ? { exact: methods[0] } : { safe_regex: { regex: methods.join('|') } };
  return { name: ':method', string_match };
}

// One Envoy route for all of a route's paths, so that they share its rate limit.
function pathMatch(paths: readonly PathPattern[]): Message {
  const plain = paths.length === 1 ? paths.map(plainMatch)[0] : undefined;
  return plain ?? { safe_regex: { regex: paths.map(expression).join('|') } };
}

function plainMatch({ segments, prefix }: PathPattern): Message | undefined {
  if (!segments.every((segment) => 'literal' in segment)) return undefined;
  const path = segments.map(({ literal }) => `/${literal}`).join('');
  if (!prefix) return { path };
  return path === '' ? { prefix: '/' } : { path_separated_prefix: path };
}

function expression({ segments, prefix }: PathPattern): string {
  const start = segments.map((segment) => ('literal' in segment ? `/${quote(segment.literal)}` : '/[^/]+')).join('');
  return prefix ? `${start}(/.*)?` : start;
}

export function pathRewrite({ segments, to }: NonNullable<Forward['rewrite']>): Message {
  const head = `^(?:/[^/]*){${segments}}`;
  // Dropping a whole path must leave a slash.
  const [regex, substitution] = to === '' ? [`${head}/?`, '/'] : [head, to.replaceAll('\\', '\\\\')];
  return { regex_rewrite: { pattern: { regex }, substitution } };
}
