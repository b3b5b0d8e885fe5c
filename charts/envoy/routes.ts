import { isIPv6 } from 'node:net';
import { DROPPED_PROXY_HEADERS, HEADERS } from '../../common/headers';
import type { Forward, Method, TableRoute } from '../routing/table';
import { identity } from '../routing/upstream';
import { NO_AUTHORIZATION } from './authorization';
import { backendOf } from './clusters';
import { corsPolicy } from './cors';
import { LIMITS } from './limits';
import { answeredLocally } from './local-replies';
import { INVALID_PATH_MATCH, pathRewrite, routeMatch } from './match';
import type { GatewayOptions } from './options';
import { duration, literal, setHeader, type Message } from './proto';
import { REPEATABLE_METHODS, retryPolicy } from './retries';
import { routeLimits } from './route-limits';

export const ROUTE_CONFIGURATION = 'gateway';

export function routeConfiguration(options: GatewayOptions): Message {
  const refuse = (refusal: 'not_found' | 'invalid_path', match: Message) => ({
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
    request_headers_to_remove: DROPPED_PROXY_HEADERS,
    virtual_hosts: [{ name: 'gateway', domains: ['*'], ...corsPolicy(options.origins), routes }],
  };
}

function envoyRoutes(route: TableRoute, options: GatewayOptions): Message[] {
  const { id: name, paths, action } = route;
  const authorization = route.public ? NO_AUTHORIZATION : {};
  if (action.kind === 'answer') {
    const match = routeMatch(paths, route.methods);
    return [{ name, match, ...answeredLocally(action), typed_per_filter_config: authorization }];
  }
  return retryGroups(route.methods, action).map(({ methods, repeatable }) => ({
    name,
    stat_prefix: name,
    match: routeMatch(paths, methods),
    route: {
      ...destination(action, options),
      ...(action.rewrite && pathRewrite(action.rewrite)),
      ...timeouts(action),
      ...(action.retries > 0 && { retry_policy: retryPolicy({ retries: action.retries, repeatable }) }),
    },
    ...headerChanges(action),
    typed_per_filter_config: { ...authorization, ...routeLimits(action) },
  }));
}

/**
 * An Envoy route has one retry policy, so reads get a route of their own in front. Not where there is a rate limit:
 * each Envoy route would count for itself.
 */
function retryGroups(methods: readonly Method[] | undefined, { retries, rateLimit }: Forward) {
  const reads = REPEATABLE_METHODS.filter((method) => methods?.includes(method) ?? true);
  if (reads.length === methods?.length) return [{ methods, repeatable: true }];
  const rest = { methods, repeatable: false };
  return reads.length === 0 || retries === 0 || rateLimit ? [rest] : [{ methods: reads, repeatable: true }, rest];
}

function destination({ targets }: Forward, options: GatewayOptions): Message {
  const [only, ...others] = targets.map(({ upstream }) => upstream.name);
  if (only !== undefined && others.length === 0) return { cluster: only, ...ownHost(only, options) };
  const clusters = targets.map(({ upstream: { name }, weight }) => ({ name, weight, ...ownHost(name, options) }));
  return { weighted_clusters: { clusters } };
}

// A server outside the cluster knows itself by its own name. The others see the name that the client used.
function ownHost(upstream: string, options: GatewayOptions): Message {
  const { tls, addresses } = backendOf(options, upstream);
  if (!tls) return {};
  const [{ host, port }] = addresses;
  return { host_rewrite_literal: new URL(`https://${isIPv6(host) ? `[${host}]` : host}:${port}`).host };
}

function timeouts({ timeoutMs }: Forward): Message {
  // The wait for a slow upstream is silence too, and must end as the route's 504.
  const outlastsIdle = timeoutMs >= LIMITS.streamIdleMs;
  return { timeout: duration(timeoutMs), ...(outlastsIdle && { idle_timeout: duration(timeoutMs + 1_000) }) };
}

function headerChanges({ targets, cookies, requestHeaders, responseHeaders }: Forward): Message {
  const set = (headers: Forward['requestHeaders']) =>
    Object.entries(headers).map(([name, value]) => setHeader(name, literal(value)));
  const toRequest = set(requestHeaders);
  if (targets.some(({ upstream }) => upstream.name === identity.name)) {
    toRequest.push(setHeader(HEADERS.clientAddress, '%DOWNSTREAM_REMOTE_ADDRESS_WITHOUT_PORT%'));
  }
  const toResponse = set(responseHeaders);
  return {
    ...(!cookies && { request_headers_to_remove: ['cookie'] }),
    ...(toRequest.length > 0 && { request_headers_to_add: toRequest }),
    ...(toResponse.length > 0 && { response_headers_to_add: toResponse }),
  };
}
