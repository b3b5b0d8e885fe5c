import { HEADERS } from '../../common/headers';
import { LEASE } from '../../common/lease';
import type { TableRoute } from '../routing/table';
import { EXT_AUTHZ_CLUSTER } from './clusters';
import { LIMITS } from './limits';
import { luaFilter, MARK } from './lua';
import type { GatewayOptions } from './options';
import { memoryPlan } from './overload';
import { duration, extension, typed, type Message } from './proto';
import { ANOTHER_HOST } from './retries';

const EXT_AUTHZ = 'envoy.filters.http.ext_authz';
const DECISION_MEMORY = 'envoy.filters.http.lua';
const ROLES = 'envoy.filters.http.rbac';

const DISABLED = { '@type': 'type.googleapis.com/envoy.config.route.v3.FilterConfig', disabled: true };

/**
 * The filters that ask about a token, which are on for every route that does not turn them off. The role is judged
 * after them, from the header that either has set, and only where a route lists roles.
 */
export function authorizationFilters(options: GatewayOptions): Message[] {
  const token = options.rememberDecisions ? [decisionMemory(options), extAuthz(true)] : [extAuthz(false)];
  return [...token, { ...extension(ROLES, 'filters.http.rbac.v3.RBAC'), disabled: true }];
}

/** The filter configuration of a route that asks for no token. */
export const NO_AUTHORIZATION = { [DECISION_MEMORY]: DISABLED, [EXT_AUTHZ]: DISABLED };

/** A route's configuration of those filters. */
export function authorizationOf({ public: open, roles, action }: TableRoute): Message {
  if (open || action.kind === 'deny') return NO_AUTHORIZATION;
  return { ...(action.kind === 'forward' && action.stream && forStreams()), ...(roles && onlyFor(roles)) };
}

function onlyFor(roles: readonly string[]): Message {
  const principals = roles.map((exact) => ({ header: { name: HEADERS.userRole, string_match: { exact } } }));
  const rules = { action: 'ALLOW', policies: { roles: { permissions: [{ any: true }], principals } } };
  return { [ROLES]: typed('filters.http.rbac.v3.RBACPerRoute', { rbac: { rules } }) };
}

/** ext-authz is asked each time, about the token that stream.lua found, and says when the stream must end. */
function forStreams(): Message {
  const http_service = question({
    add: { authorization: `%DYNAMIC_METADATA(${MARK}:authorization)%`, [HEADERS.stream]: 'true' },
    take: { allowed_upstream_headers: named(...PERSON, HEADERS.streamDuration) },
  });
  const perRoute = typed('filters.http.ext_authz.v3.ExtAuthzPerRoute', { check_settings: { http_service } });
  return { [DECISION_MEMORY]: DISABLED, [EXT_AUTHZ]: perRoute };
}

const PERSON = [HEADERS.userId, HEADERS.userRole, HEADERS.userEmail];

const named = (...names: string[]) => ({ patterns: names.map((exact) => ({ exact })) });

function extAuthz(remember: boolean): Message {
  const unlessRemembered = { filter: MARK, path: [{ key: 'remembered' }], value: { bool_match: true }, invert: true };
  const withMemo = {
    add: { [HEADERS.askedAt]: '%START_TIME(%s%3f)%' },
    take: { dynamic_metadata_from_headers: named(HEADERS.memo) },
  };
  return extension(EXT_AUTHZ, 'filters.http.ext_authz.v3.ExtAuthz', {
    transport_api_version: 'V3',
    failure_mode_allow: false,
    status_on_error: { code: 'ServiceUnavailable' },
    allowed_headers: named(HEADERS.requestId, 'accept-language'),
    ...(remember && { filter_enabled_metadata: unlessRemembered }),
    http_service: question(remember ? withMemo : {}),
  });
}

/** `add` has further headers for ext-authz, and `take` further uses of its answer. */
function question({ add, take }: { add?: Record<string, string>; take?: Message }): Message {
  const headers_to_add = Object.entries(add ?? {}).map(([key, value]) => ({ key, value }));
  return {
    server_uri: { uri: 'http://ext-authz', cluster: EXT_AUTHZ_CLUSTER, timeout: duration(LIMITS.extAuthzMs) },
    path_override: '/',
    retry_policy: {
      retry_on: '5xx',
      num_retries: 2,
      // Envoy also takes the longest back-off as each try's time-out.
      retry_back_off: { base_interval: duration(5), max_interval: duration(LIMITS.extAuthzMs / 2) },
      ...ANOTHER_HOST,
    },
    ...(add && { authorization_request: { headers_to_add } }),
    authorization_response: {
      allowed_upstream_headers: named(...PERSON),
      allowed_client_headers: named('www-authenticate'),
      ...take,
    },
  };
}

function decisionMemory(options: GatewayOptions): Message {
  const constants = {
    LEASE_MS: LEASE.leaseMs,
    GAP_MS: LEASE.gapMs,
    GENERATION_SIZE: Math.ceil(memoryPlan(options).decisionsPerWorker / 2),
    MARK,
    MEMO: HEADERS.memo,
    USER_ID: HEADERS.userId,
    USER_ROLE: HEADERS.userRole,
    USER_EMAIL: HEADERS.userEmail,
  };
  return luaFilter({ name: DECISION_MEMORY, file: 'decision-memory.lua', constants });
}
