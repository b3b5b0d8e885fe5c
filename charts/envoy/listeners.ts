import { HEADERS, MAX_HEADER_KB } from '../../common/headers';
import { OPERATIONS_PATHS } from '../../common/operations';
import { accessLogs } from './access-log';
import { onArrival } from './arrival';
import { authorizationFilters } from './authorization';
import { ADMIN_CLUSTER } from './clusters';
import { CORS_FILTER, DROP_UPSTREAM_CORS } from './cors';
import { LIMITS } from './limits';
import { localReplyConfig } from './local-replies';
import type { Address, GatewayOptions } from './options';
import { duration, extension, socketAddress, type Message } from './proto';
import { ROUTE_FILTERS } from './route-filters';
import { IGNORED_UPGRADES } from './upgrades';
import { tracing } from './tracing';

/** Read from the environment, so it is in no file. Without the variable Envoy does not start. */
export const INTERNAL_SECRET = {
  name: 'internal_secret',
  generic_secret: { secret: { environment_variable: 'INTERNAL_SECRET' } },
};

const INJECT_INTERNAL_SECRET = extension(
  'envoy.filters.http.credential_injector',
  'filters.http.credential_injector.v3.CredentialInjector',
  {
    overwrite: true,
    credential: extension('envoy.http.injected_credentials.generic', 'http.injected_credentials.generic.v3.Generic', {
      credential: { name: INTERNAL_SECRET.name },
      header: HEADERS.internalSecret,
    }),
  },
);

const router = (fields?: Message) => extension('envoy.filters.http.router', 'filters.http.router.v3.Router', fields);

const UPSTREAM_CODEC = extension('envoy.filters.http.upstream_codec', 'filters.http.upstream_codec.v3.UpstreamCodec');

/** `routes` is the connection manager's `route_config`, or its `rds`. */
export function gatewayListener(options: GatewayOptions, routes: Message): Message {
  return listener('gateway', options.listen, {
    ...routes,
    ...tracing(options),
    use_remote_address: true,
    xff_num_trusted_hops: options.trustedProxyHops,
    always_set_request_id_in_response: true,
    early_header_mutation_extensions: [onArrival(options.trustedProxyHops)],
    normalize_path: true,
    merge_slashes: true,
    // A route refuses these, so that the refusal has CORS headers.
    path_with_escaped_slashes_action: 'KEEP_UNCHANGED',
    max_request_headers_kb: MAX_HEADER_KB,
    request_headers_timeout: duration(LIMITS.requestHeadersMs),
    request_timeout: duration(LIMITS.requestMs),
    stream_idle_timeout: duration(LIMITS.streamIdleMs),
    common_http_protocol_options: {
      idle_timeout: duration(LIMITS.clientIdleMs),
      max_headers_count: LIMITS.headerCount,
      // Some servers read X_User_Role as X-User-Role.
      headers_with_underscores_action: 'DROP_HEADER',
    },
    // nginx speaks HTTP/1.0 to an upstream unless it is told otherwise.
    http_protocol_options: {
      accept_http_10: true,
      default_host_for_http_10: 'gateway',
      ignore_http_11_upgrade: IGNORED_UPGRADES,
    },
    http2_protocol_options: { max_concurrent_streams: 100, initial_stream_window_size: LIMITS.bufferBytes },
    local_reply_config: localReplyConfig(),
    ...accessLogs(options),
    http_filters: [
      CORS_FILTER,
      ...ROUTE_FILTERS,
      ...authorizationFilters(options),
      INJECT_INTERNAL_SECRET,
      router({ suppress_envoy_headers: true, upstream_http_filters: [DROP_UPSTREAM_CORS, UPSTREAM_CODEC] }),
    ],
  });
}

/** The only parts of the admin interface that another pod can reach. */
export function operationsListener(options: GatewayOptions): Message {
  const get = (path: string) => ({ path, headers: [{ name: ':method', string_match: { exact: 'GET' } }] });
  const admin = (path_rewrite: string) => ({ cluster: ADMIN_CLUSTER, path_rewrite });
  const routes = [
    { match: get(OPERATIONS_PATHS.live), direct_response: { status: 200 } },
    { match: get(OPERATIONS_PATHS.ready), route: admin('/ready') },
    { match: get(OPERATIONS_PATHS.metrics), route: admin('/stats/prometheus') },
  ];
  return {
    ...listener('operations', options.operations, {
      route_config: { virtual_hosts: [{ name: 'operations', domains: ['*'], routes }] },
      http_filters: [router()],
    }),
    // A flood of clients must not fail the probes.
    ignore_global_conn_limit: true,
    bypass_overload_manager: true,
  };
}

function listener(name: string, address: Address, manager: Message): Message {
  const filter = extension(
    'envoy.filters.network.http_connection_manager',
    'filters.network.http_connection_manager.v3.HttpConnectionManager',
    { stat_prefix: name, ...manager },
  );
  return {
    name,
    address: socketAddress(address),
    // With it, a second Envoy on the same port would start, and silently take half of the requests.
    enable_reuse_port: false,
    // A proxy in front holds a few long connections, which could otherwise all land on one worker.
    connection_balance_config: { exact_balance: {} },
    per_connection_buffer_limit_bytes: LIMITS.bufferBytes,
    filter_chains: [{ filters: [filter] }],
  };
}
