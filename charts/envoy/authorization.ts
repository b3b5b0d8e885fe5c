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
  const headers = { authorization: `%DYNAMIC_METADATA(${MARK}:authorization)%`, [HEADERS.stream]: 'true' };
  const http_service = {
    ...question([...PERSON, HEADERS.streamDuration]),
    authorization_request: { headers_to_add: Object.entries(headers).map(([key, value]) => ({ key, value })) },
  };
  const perRoute = typed('filters.http.ext_authz.v3.ExtAuthzPerRoute', { check_settings: { http_service } });
  return { [DECISION_MEMORY]: DISABLED, [EXT_AUTHZ]: perRoute };
}

const PERSON = [HEADERS.userId, HEADERS.userRole, HEADERS.userEmail];

const named = (...names: string[]) => ({ patterns: names.map((exact) => ({ exact })) });

function extAuthz(remember: boolean): Message {
  const unlessRemembered = { filter: MARK, path: [{ key: 'remembered' }], value: { bool_match: true }, invert: true };
  return extension(EXT_AUTHZ, 'filters.http.ext_authz.v3.ExtAuthz', {
    transport_api_version: 'V3',
    failure_mode_allow: false,
    status_on_error: { code: 'ServiceUnavailable' },
    allowed_headers: named(HEADERS.requestId, 'accept-language'),
    ...(remember && { filter_enabled_metadata: unlessRemembered }),
    http_service: question(PERSON),
  });
}

/** `taken` are the headers of ext-authz's answer that the request gets. */
function question(taken: string[]): Message {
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
    authorization_response: {
      allowed_upstream_headers: named(...taken),
      allowed_client_headers: named('www-authenticate'),
    },
  };
}

function decisionMemory(options: GatewayOptions): Message {
  const constants = {
    EXT_AUTHZ: EXT_AUTHZ_CLUSTER,
    LEASE_PATH: LEASE.path,
    LEASE_MS: LEASE.leaseMs,
    RENEW_MS: LEASE.renewMs,
    RETRY_MS: LEASE.retryMs,
    GAP_MS: LEASE.gapMs,
    TOKENS_AT_ONCE: LEASE.tokensAtOnce,
    LONGEST_TOKEN: LEASE.longestToken,
    // An answer that took longer would come after the last lease has ended.
    TIMEOUT_MS: LEASE.leaseMs - LEASE.renewMs,
    UNUSED_MS: LIMITS.unusedDecisionMs,
    CAPACITY: memoryPlan(options).decisionsPerWorker,
    MARK,
    USER_ID: HEADERS.userId,
    USER_ROLE: HEADERS.userRole,
    USER_EMAIL: HEADERS.userEmail,
  };
  return luaFilter({ name: DECISION_MEMORY, file: 'decision-memory.lua', constants });
}
