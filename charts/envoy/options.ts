import type { LogLevel } from '../../common/logging';
import type { RouteTable } from '../routing/table';

/** The Envoy release that the config is written for, in the manifests and in the local stack. */
export const ENVOY_VERSION = '1.40.2';

/**
 * Command-line flags for every Envoy of ours. The body limit's filter would log each refusal as an error, with the
 * query string; the access log has those already.
 */
export const ENVOY_FLAGS = [
  '--disable-hot-restart',
  ...['--log-level', 'warn', '--component-log-level', 'http:critical'],
  ...['--file-flush-interval-msec', '200'],
] as const;

export interface Address {
  /** A DNS name or an IP address. */
  host: string;
  port: number;
}

export interface Backend {
  /** One Service, or each replica. A name that does not resolve gives 503 on its routes and blocks nothing else. */
  addresses: readonly [Address, ...Address[]];
  /** Speak TLS with SNI, verify the certificate against this file inside Envoy's container, and send its own Host. */
  tls?: { caFile: string };
}

/** All that differs between a cluster and the local stack. */
export interface GatewayOptions {
  table: RouteTable;
  /** Normalised browser origins. */
  origins: readonly string[];
  /** Header names that pages on those origins may send and read, besides the usual ones. */
  cors?: { allowHeaders?: readonly string[]; exposeHeaders?: readonly string[] };
  /** Proxies in front of Envoy that append to X-Forwarded-For: none locally, one behind an Ingress. */
  trustedProxyHops: number;
  listen: Address;
  /** Serves `/livez`, `/readyz` and `/metrics`, and nothing else of the admin interface. */
  operations: Address;
  /** Envoy's admin interface, on 127.0.0.1. */
  adminPort: number;
  extAuthz: Backend;
  /** By upstream name: one for each of the table's upstreams. */
  backends: Readonly<Record<string, Backend>>;
  /** Turns tracing on: an OTLP/HTTP receiver. */
  collector?: Backend & { url: string };
  accessLog: 'all' | 'failures' | 'none';
  /** Let Envoy remember ext-authz's allow decisions, under a short lease. */
  rememberDecisions: boolean;
  /** The process's memory limit, short of which it sheds load. Default: 512 MiB. */
  memoryBytes?: number;
  /** Envoy's worker threads, each of which takes a share of that memory. Default: 2. */
  concurrency?: number;
}

/** `caFile` is asked for only if the URL is https. */
export function backendAt(url: string, caFile: () => string): Backend {
  const { protocol, hostname, port } = new URL(url);
  const secure = protocol === 'https:';
  const address = { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port || (secure ? 443 : 80)) };
  return { addresses: [address], ...(secure && { tls: { caFile: caFile() } }) };
}

export const collectorAt = (url: string | undefined, caFile: () => string): GatewayOptions['collector'] =>
  url === undefined ? undefined : { url, ...backendAt(url, caFile) };

export function accessLogAt(level: LogLevel): GatewayOptions['accessLog'] {
  if (level === 'silent') return 'none';
  return ['trace', 'debug', 'info'].includes(level) ? 'all' : 'failures';
}
