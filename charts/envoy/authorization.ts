import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HEADERS } from '../../common/headers';
import { LEASE } from '../../common/lease';
import { EXT_AUTHZ_CLUSTER } from './clusters';
import { LIMITS } from './limits';
import { duration, extension, type Message } from './proto';
import { ANOTHER_HOST } from './retries';

const EXT_AUTHZ = 'envoy.filters.http.ext_authz';
const DECISION_MEMORY = 'envoy.filters.http.lua';

/** Dynamic metadata, which no client can set. */
const MARK = 'techcup';

const DISABLED = { '@type': 'type.googleapis.com/envoy.config.route.v3.FilterConfig', disabled: true };

/** The filters that ask about a token. They are on for every route that does not turn them off. */
export function authorizationFilters({ rememberDecisions }: { rememberDecisions: boolean }): Message[] {
  return rememberDecisions ? [decisionMemory(), extAuthz(true)] : [extAuthz(false)];
}

/** A public route's filter configuration. */
export const NO_AUTHORIZATION = { [DECISION_MEMORY]: DISABLED, [EXT_AUTHZ]: DISABLED };

const named = (...names: string[]) => ({ patterns: names.map((exact) => ({ exact })) });

function extAuthz(remember: boolean): Message {
  const askedAt = { key: HEADERS.askedAt, value: '%START_TIME(%s%3f)%' };
  const unlessRemembered = { filter: MARK, path: [{ key: 'remembered' }], value: { bool_match: true }, invert: true };
  return extension(EXT_AUTHZ, 'filters.http.ext_authz.v3.ExtAuthz', {
    transport_api_version: 'V3',
    failure_mode_allow: false,
    status_on_error: { code: 'ServiceUnavailable' },
    allowed_headers: named(HEADERS.requestId, 'accept-language'),
    ...(remember && { filter_enabled_metadata: unlessRemembered }),
    http_service: {
      server_uri: { uri: 'http://ext-authz', cluster: EXT_AUTHZ_CLUSTER, timeout: duration(LIMITS.extAuthzMs) },
      path_override: '/',
      retry_policy: {
        retry_on: '5xx',
        num_retries: 2,
        // Envoy also takes the longest back-off as each try's time-out.
        retry_back_off: { base_interval: duration(5), max_interval: duration(LIMITS.extAuthzMs / 2) },
        ...ANOTHER_HOST,
      },
      ...(remember && { authorization_request: { headers_to_add: [askedAt] } }),
      authorization_response: {
        allowed_upstream_headers: named(HEADERS.userId, HEADERS.userRole, HEADERS.userEmail),
        allowed_client_headers: named('www-authenticate'),
        ...(remember && { dynamic_metadata_from_headers: named(HEADERS.memo) }),
      },
    },
  });
}

function decisionMemory(): Message {
  const constants = {
    LEASE_MS: LEASE.leaseMs,
    GAP_MS: LEASE.gapMs,
    MARK,
    MEMO: HEADERS.memo,
    USER_ID: HEADERS.userId,
    USER_ROLE: HEADERS.userRole,
    USER_EMAIL: HEADERS.userEmail,
  };
  const preamble = Object.entries(constants).map(([name, value]) => `local ${name} = ${JSON.stringify(value)}\n`);
  const script = readFileSync(join(__dirname, 'decision-memory.lua'), 'utf8');
  return extension(DECISION_MEMORY, 'filters.http.lua.v3.Lua', {
    default_source_code: { inline_string: `${preamble.join('')}\n${script}` },
    // Otherwise a changed header makes Envoy match the route again.
    clear_route_cache: false,
  });
}
