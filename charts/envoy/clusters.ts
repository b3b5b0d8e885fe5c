import { isIP } from 'node:net';
import { identity } from '../routing/upstream';
import { LIMITS } from './limits';
import type { Backend, GatewayOptions } from './options';
import { duration, extension, socketAddress, typed, type Message } from './proto';

// An upstream's name has no underscore, so these cannot clash with one.
export const EXT_AUTHZ_CLUSTER = 'ext_authz';
export const ADMIN_CLUSTER = 'envoy_admin';
export const COLLECTOR_CLUSTER = 'otlp_collector';

/** Envoy keeps connections and limits apart for each priority, which means nothing else. */
export const STREAM_PRIORITY = 'HIGH';

/** Soon enough to find a sibling that was deployed after us. */
const DNS_REFRESH_MS = 5_000;

export function backendOf({ backends }: GatewayOptions, name: string): Backend {
  const backend = backends[name];
  if (!backend) throw new Error(`No address was given for the upstream "${name}".`);
  return backend;
}

export function clusters(options: GatewayOptions): Message[] {
  return [
    ...options.table.upstreams.map(({ name }) => cluster(name, backendOf(options, name))),
    cluster(EXT_AUTHZ_CLUSTER, options.extAuthz),
    ...(options.collector ? [cluster(COLLECTOR_CLUSTER, options.collector)] : []),
  ];
}

export const adminCluster = ({ adminPort }: GatewayOptions): Message =>
  cluster(ADMIN_CLUSTER, { addresses: [{ host: '127.0.0.1', port: adminPort }] });

function cluster(name: string, { addresses, tls }: Backend): Message {
  const lb_endpoints = addresses.map((address) => ({ endpoint: { address: socketAddress(address) } }));
  return {
    name,
    ...(addresses.every(({ host }) => isIP(host)) ? { type: 'STATIC' } : DNS_DISCOVERY),
    load_assignment: { cluster_name: name, endpoints: [{ lb_endpoints }] },
    // Requests pile up at a replica that is stuck, and so the next ones go elsewhere.
    lb_policy: 'LEAST_REQUEST',
    connect_timeout: duration(tls ? LIMITS.tlsConnectMs : LIMITS.connectMs),
    per_connection_buffer_limit_bytes: LIMITS.bufferBytes,
    circuit_breakers: { thresholds: [thresholds(name), STREAM_THRESHOLDS] },
    typed_extension_protocol_options: http1(),
    ...(tls && { transport_socket: verifiedTls(addresses[0].host, tls.caFile) }),
  };
}

function thresholds(name: string): Message {
  // Identity refuses a flood of logins by itself, and quickly. Refusing here would take refreshes along with them.
  const waiting = name === identity.name ? LIMITS.clientConnections : LIMITS.upstreamConnections;
  const all = LIMITS.upstreamConnections + waiting;
  return {
    max_connections: LIMITS.upstreamConnections,
    max_pending_requests: waiting,
    max_requests: all,
    // By default only three requests may be retrying at once, which loses the rest when a replica dies.
    max_retries: all,
  };
}

// A stream never waits for another's connection: the time that its token has left is counted from when it gets one.
const STREAM_THRESHOLDS = {
  priority: STREAM_PRIORITY,
  max_requests: LIMITS.upstreamStreams,
  max_connections: 2 * LIMITS.upstreamStreams,
  max_pending_requests: LIMITS.upstreamStreams,
  max_retries: LIMITS.upstreamStreams,
  track_remaining: true,
};

const DNS_DISCOVERY = {
  cluster_type: extension('envoy.cluster.dns', 'clusters.dns.v3.DnsCluster', {
    dns_lookup_family: 'V4_PREFERRED',
    dns_refresh_rate: duration(DNS_REFRESH_MS),
  }),
};

const http1 = () => ({
  'envoy.extensions.upstreams.http.v3.HttpProtocolOptions': typed('upstreams.http.v3.HttpProtocolOptions', {
    common_http_protocol_options: {
      idle_timeout: duration(LIMITS.upstreamIdleMs),
      max_connection_duration: duration(LIMITS.upstreamConnectionMs),
    },
    explicit_http_config: { http_protocol_options: {} },
  }),
});

function verifiedTls(host: string, caFile: string): Message {
  const name = { san_type: isIP(host) ? 'IP_ADDRESS' : 'DNS', matcher: { exact: host } };
  return extension('envoy.transport_sockets.tls', 'transport_sockets.tls.v3.UpstreamTlsContext', {
    ...(!isIP(host) && { sni: host }),
    common_tls_context: {
      // Envoy's default towards an upstream stops at TLS 1.2.
      tls_params: { tls_minimum_protocol_version: 'TLSv1_2', tls_maximum_protocol_version: 'TLSv1_3' },
      validation_context: { trusted_ca: { filename: caFile }, match_typed_subject_alt_names: [name] },
    },
  });
}
