import { ERRORS } from '../../common/errors';
import {
  COOKIE_HEADERS,
  DROPPED_PROXY_HEADERS,
  HEADERS,
  STREAM_RESPONSE_HEADERS,
  TRUSTED_HEADER_PREFIXES,
} from '../../common/headers';
import type { Role } from '../../common/roles';
import { forwardedPrefix } from './forwarded-prefix';
import { methodOverrideHeaders } from './look-alikes';
import { normaliseTarget, segmentsOf } from './request-path';
import { rewritePath } from './rewrite';
import { canonicalSegment } from './spelling';
import type { Forward, RouteTable, TableRoute } from './table';
import { RouteTrie, takesMethod, winner, type Entry } from './trie';
import { identity, type Upstream } from './upstream';

export interface HeaderChanges {
  /** A client's own; `*` stands for any text. */
  removed: string[];
  /** A value in angle brackets is described, not given. */
  request: Record<string, string>;
  response: Record<string, string>;
}

type Refusal = 'invalid_path' | 'not_found' | 'forbidden';

export interface Explanation {
  /** The id of the route that wins. */
  route: string | null;
  public: boolean;
  /** The only roles that pass. Null where the route names none. */
  roles: readonly Role[] | null;
  deny: boolean;
  stream: boolean;
  /** Of a split, the one with the largest share. */
  upstream: string | null;
  /** With the query. */
  forwardedPath: string | null;
  /** What is matched. Null where the gateway refuses the path. */
  normalisedPath: string | null;
  /** Which of the winner's paths takes it. */
  pattern: string | null;
  /** The gateway's own reply, where it forwards nothing. */
  answer: { status: number; code: Refusal | null } | null;
  /** The other routes that take the path, and why they lose. */
  passedOver: { route: string; reason: 'method' | 'later' }[];
  headers: HeaderChanges | null;
}

const NOTHING = {
  route: null,
  public: false,
  roles: null,
  deny: false,
  stream: false,
  upstream: null,
  forwardedPath: null,
  pattern: null,
  headers: null,
};

const refusal = (code: Refusal) => ({ ...NOTHING, answer: { status: ERRORS[code].status, code } });

/** What the gateway does with a request. `target` is the path and query, as they are sent. */
export function explain(table: RouteTable, { method, target }: { method: string; target: string }): Explanation {
  const normal = normaliseTarget(target);
  if (!normal) return { ...refusal('invalid_path'), normalisedPath: null, passedOver: [] };

  const entries = new RouteTrie(table.routes).matching(segmentsOf(normal.path).map(canonicalSegment));
  const won = winner(entries, method);
  const why = { normalisedPath: normal.path, passedOver: losers(entries, { method, winning: won?.route }) };
  if (!won) return { ...refusal('not_found'), ...why };

  const { route, pattern } = won;
  const { action } = route;
  const matched = {
    ...NOTHING,
    route: route.id,
    public: route.public,
    roles: route.roles ?? null,
    pattern: pattern.text,
    ...why,
  };
  if (action.kind === 'answer') return { ...matched, answer: { status: 200, code: null } };
  if (action.kind === 'deny') return { ...matched, deny: true, answer: refusal('forbidden').answer };
  const { upstream } = action.targets.reduce((most, next) => (next.weight > most.weight ? next : most));
  return {
    ...matched,
    stream: !!action.stream,
    upstream: upstream.name,
    forwardedPath: rewritePath(normal.path, action) + normal.query,
    headers: headerChanges({ table, route, action, upstream }),
    answer: null,
  };
}

function losers(entries: Entry<TableRoute>[], { method, winning }: { method: string; winning?: TableRoute }) {
  return [...new Set(entries.map(({ route }) => route))]
    .filter((route) => route !== winning)
    .map((route) => ({ route: route.id, reason: takesMethod(route, method) ? 'later' : 'method' }) as const);
}

function headerChanges(way: {
  table: RouteTable;
  route: TableRoute;
  action: Forward;
  upstream: Upstream;
}): HeaderChanges {
  const { table, route, action, upstream } = way;
  const fromToken = [HEADERS.userId, HEADERS.userRole, HEADERS.userEmail].map((name) => [name, '<from the token>']);
  const prefix = forwardedPrefix(route);
  const toIdentity = action.targets.some(({ upstream }) => upstream.name === identity.name);
  return {
    removed: [
      ...TRUSTED_HEADER_PREFIXES.map((prefix) => `${prefix}*`),
      '*_*',
      ...DROPPED_PROXY_HEADERS,
      ...methodOverrideHeaders(table),
      ...(action.cookies ? [] : COOKIE_HEADERS),
    ],
    request: {
      ...(upstream.internalSecret !== false && { [HEADERS.internalSecret]: '<the secret>' }),
      [HEADERS.requestId]: '<a new id>',
      ...(!route.public && (Object.fromEntries(fromToken) as Record<string, string>)),
      ...(toIdentity && { [HEADERS.clientAddress]: '<the client’s address>' }),
      'x-forwarded-host': '<the client’s Host>',
      ...(prefix && { 'x-forwarded-prefix': prefix }),
      ...action.requestHeaders,
    },
    response: {
      [HEADERS.requestId]: '<the same id>',
      ...(action.stream && STREAM_RESPONSE_HEADERS),
      ...action.responseHeaders,
    },
  };
}
