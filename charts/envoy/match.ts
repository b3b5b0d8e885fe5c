import { expressionOf } from '../routing/expression';
import { literalOf } from '../routing/pattern';
import { INVALID_PATH, pathOf } from '../routing/request-path';
import { UNRESERVED } from '../routing/spelling';
import type { Forward, Method, PathPattern, TableRoute } from '../routing/table';
import type { Message } from './proto';

export const INVALID_PATH_MATCH: Message = { safe_regex: { regex: INVALID_PATH } };

export function routeMatch({ paths, methods, except }: TableRoute): Message {
  const path = pathMatch(paths);
  const headers = [...(methods ? methodMatch(methods, path) : []), ...(except ? [noneOf(except)] : [])];
  return { ...path, ...(headers.length > 0 && { headers }) };
}

function noneOf(paths: readonly PathPattern[]): Message {
  const regex = `(?:${expressionOf(paths)})(\\?.*)?`;
  return { name: ':path', string_match: { safe_regex: { regex } }, invert_match: true };
}

function methodMatch(methods: readonly Method[], path: Message): Message[] {
  if (methods.length === 1) return [{ name: ':method', string_match: { exact: methods[0] } }];
  // Envoy tries the headers before the path. Saying its start again spares most requests the expression.
  const prefix = path.path ?? path.path_separated_prefix;
  return [
    ...(prefix ? [{ name: ':path', string_match: { prefix } }] : []),
    { name: ':method', string_match: { safe_regex: { regex: methods.join('|') } } },
  ];
}

// One Envoy route for all of a route's paths, so that they share its rate limit.
function pathMatch(paths: readonly PathPattern[]): Message {
  const plain = paths.length === 1 ? paths.map(plainMatch)[0] : undefined;
  return plain ?? { safe_regex: { regex: expressionOf(paths) } };
}

const hasOneSpelling = (literal?: string): literal is string => literal !== undefined && UNRESERVED.test(literal);

function plainMatch({ segments, prefix, loose }: PathPattern): Message | undefined {
  const literals = segments.map(literalOf);
  if (loose || !literals.every(hasOneSpelling)) return undefined;
  const path = pathOf(literals);
  if (!prefix) return { path };
  return path === '' ? { prefix: '/' } : { path_separated_prefix: path };
}

export function pathRewrite({ segments, to }: NonNullable<Forward['rewrite']>): Message {
  const head = `^(?:/[^/]*){${segments}}`;
  // Dropping a whole path must leave a slash.
  const [regex, substitution] = to === '' ? [`${head}/?`, '/'] : [head, to];
  return { regex_rewrite: { pattern: { regex }, substitution } };
}
