import { isIPv6 } from 'node:net';
import { COOKIE_HEADERS, HEADERS, STREAM_RESPONSE_HEADERS } from '../../common/headers';
import { forwardedPrefix } from '../routing/forwarded-prefix';
import { methodOverrideHeaders } from '../routing/look-alikes';
import type { Forward, Method, TableRoute } from '../routing/table';
import { identity, type Upstream } from '../routing/upstream';
import { authorizationOf, NO_AUTHORIZATION } from './authorization';
import { backendOf } from './clusters';
import { corsPolicy } from './cors';
import { LIMITS } from './limits';
import { answeredLocally, type RouteRefusal } from './local-replies';
import { INVALID_PATH_MATCH, pathRewrite, routeMatch } from './match';
import type { GatewayOptions } from './options';
import { duration, literal, setHeader, type Message } from './proto';
import { REPEATABLE_METHODS, retryPolicy } from './retries';
import { routeFilters } from './route-filters';
import { streamAction } from './streams';

export const ROUTE_CONFIGURATION = 'gateway';

export function routeConfiguration(options: GatewayOptions): Message {
  const refuse = (refusal: RouteRefusal, match: Message) => ({
    name: refusal,
    match,
    ...answeredLocally({ refusal }),
    typed_per_filter_config: NO_AUTHORIZATION,
  });
  const routes = [
    refuse('invalid_path', INVALID_PATH_MATCH),
    ...options.table.routes.flatMap((route) => envoyRoutes(route, options)),
    refuse('not_found', { prefix: '/' }),
  ];
  return {
    name: ROUTE_CONFIGURATION,
    // Local answers lead to a cluster that does not exist.
    validate_clusters: false,
    ...unlessEmpty({ request_headers_to_remove: methodOverrideHeaders(options.table) }),
    virtual_hosts: [{ name: 'gateway', domains: ['*'], ...corsPolicy(options), routes }],
  };
}

function envoyRoutes(route: TableRoute, options: GatewayOptions): Message[] {
  const { id: name, action } = route;
  const authorization = authorizationOf(route);
  if (action.kind !== 'forward') {
    const reply = answeredLocally(action.kind === 'deny' ? { refusal: 'forbidden' } : action);
    return [{ name, match: routeMatch(route), ...reply, typed_per_filter_config: authorization }];
  }
  return retryGroups(route.methods, action).map(({ methods, repeatable }) => ({
    name,
    stat_prefix: name,
    match: routeMatch({ ...route, methods }),
    route: {
      ...destination(action, options),
      ...(action.rewrite && pathRewrite(action.rewrite)),
      ...(action.stream ? streamAction(action, { needsToken: !route.public }) : patience(action, { repeatable })),
    },
    ...headerChanges(route, action),
    typed_per_filter_config: { ...authorization, ...routeFilters(action, options.origins) },
  }));
}

/**
 * An Envoy route has one retry policy, so reads get a route of their own in front. Not where there is a rate limit:
 * each Envoy route would count for itself.
 */
function retryGroups(methods: readonly Method[] | undefined, { retries, rateLimit, stream }: Forward) {
  const reads = REPEATABLE_METHODS.filter((method) => methods?.includes(method) ?? true);
  if (reads.length === methods?.length) return [{ methods, repeatable: true }];
  const rest = { methods, repeatable: false };
  if (reads.length === 0 || retries === 0 || rateLimit || stream) return [rest];
  return [{ methods: reads, repeatable: true }, rest];
}

function destination({ targets }: Forward, options: GatewayOptions): Message {
  const [only, ...others] = targets.map(({ upstream }) => upstream.name);
  if (only !== undefined && others.length === 0) return { cluster: only, ...ownHost(only, options) };
  const clusters = targets.map(({ upstream, weight }) => ({
    name: upstream.name,
    weight,
    ...ownHost(upstream.name, options),
    ...(!getsSecret(upstream) && { request_headers_to_remove: [HEADERS.internalSecret] }),
  }));
  return { weighted_clusters: { clusters } };
}

const getsSecret = ({ internalSecret }: Upstream) => internalSecret !== false;

// A server outside the cluster knows itself by its own name. The others see the name that the client used.
function ownHost(upstream: string, options: GatewayOptions): Message {
  const { tls, addresses } = backendOf(options, upstream);
  if (!tls) return {};
  const [{ host, port }] = addresses;
  return { host_rewrite_literal: new URL(`https://${isIPv6(host) ? `[${host}]` : host}:${port}`).host };
}

function patience({ timeoutMs, retries }: Forward, { repeatable }: { repeatable: boolean }): Message {
  return {
    timeout: duration(timeoutMs),
    // The wait for a slow upstream is silence too, and must end as the route's 504.
    ...(timeoutMs >= LIMITS.streamIdleMs && { idle_timeout: duration(timeoutMs + 1_000) }),
    ...(retries > 0 && { retry_policy: retryPolicy({ retries, repeatable }) }),
  };
}

function headerChanges(route: TableRoute, action: Forward): Message {
  const { targets, cookies, stream, requestHeaders, responseHeaders } = action;
  const upstreams = targets.map(({ upstream }) => upstream);
  const set = (headers: Forward['requestHeaders']) =>
    Object.entries(headers).map(([name, value]) => setHeader(name, literal(value)));
  const prefix = forwardedPrefix(route);
  const toRequest = set({ ...requestHeaders, ...(prefix && { 'x-forwarded-prefix': prefix }) });
  if (upstreams.some(({ name }) => name === identity.name)) {
    toRequest.push(setHeader(HEADERS.clientAddress, '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'));
  }
  return unlessEmpty({
    request_headers_to_remove: [
      ...(cookies ? [] : COOKIE_HEADERS),
      ...(upstreams.some(getsSecret) ? [] : [HEADERS.internalSecret]),
    ],
    request_headers_to_add: toRequest,
    response_headers_to_add: set({ ...(stream && STREAM_RESPONSE_HEADERS), ...responseHeaders }),
  });
}

const unlessEmpty = (lists: Record<string, unknown[]>): Message =>
  Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
