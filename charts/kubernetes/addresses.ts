import type { ResolvedSettings } from '../deployment/settings';
import { mebibytes } from '../deployment/values';
import { accessLogAt, backendAt, collectorAt, type Address, type Backend, type GatewayOptions } from '../envoy/options';
import type { Upstream } from '../routing/upstream';
import { CA_FILE, EXT_AUTHZ, PORTS } from './names';
import type { System } from './system';

/** Where Envoy's image keeps them. */
const PUBLIC_CAS = '/etc/ssl/certs/ca-certificates.crt';

export const privateCaFolder = (sibling: string): string => `/etc/envoy-ca/${sibling}`;

export const anyAddress = ({ ipFamily }: ResolvedSettings): string => (ipFamily === 'IPv6' ? '::' : '0.0.0.0');

interface ServicePort {
  service: string;
  port: number;
  namespace?: string;
}

/**
 * A Service's cluster IP, not its pods' addresses: it never changes, so no DNS cache can hold a pod that has gone.
 * A stopping pod closes each connection with its last answer, and the next one goes to another pod.
 */
export function serviceAddress({ service, port, namespace }: ServicePort, settings: ResolvedSettings): Address {
  return { host: `${service}.${namespace ?? settings.namespace}.svc.${settings.clusterDomain}`, port };
}

export function serviceUrl(target: ServicePort, settings: ResolvedSettings): string {
  const { host, port } = serviceAddress(target, settings);
  return `http://${host}:${port}`;
}

type Named = Pick<Upstream, 'name' | 'port'>;

function serviceOf({ name, port }: Named, { siblings }: ResolvedSettings): ServicePort {
  const given = siblings[name];
  return { service: given?.service ?? name, port: given?.port ?? port, namespace: given?.namespace };
}

export function siblingUrl(upstream: Named, settings: ResolvedSettings): string {
  return settings.siblings[upstream.name]?.url ?? serviceUrl(serviceOf(upstream, settings), settings);
}

// With the final dot, a Service that does not exist yet is not looked for in the node's own search domains.
function inCluster(target: ServicePort, settings: ResolvedSettings): Backend {
  const { host, port } = serviceAddress(target, settings);
  return { addresses: [{ host: `${host}.`, port }] };
}

function backend(upstream: Upstream, settings: ResolvedSettings): Backend {
  const { url, ca } = settings.siblings[upstream.name] ?? {};
  if (!url) return inCluster(serviceOf(upstream, settings), settings);
  return backendAt(url, () => (ca ? `${privateCaFolder(upstream.name)}/${CA_FILE}` : PUBLIC_CAS));
}

export function gatewayOptions({ table, settings }: System): GatewayOptions {
  const host = anyAddress(settings);
  return {
    table,
    origins: settings.origins,
    cors: settings.cors,
    trustedProxyHops: settings.trustedProxyHops,
    listen: { host, port: PORTS.gateway },
    operations: { host, port: PORTS.operations },
    adminPort: PORTS.envoyAdmin,
    extAuthz: inCluster({ service: EXT_AUTHZ, port: PORTS.extAuthz }, settings),
    backends: Object.fromEntries(table.upstreams.map((upstream) => [upstream.name, backend(upstream, settings)])),
    collector: collectorAt(settings.tracing?.endpoint, () => PUBLIC_CAS),
    accessLog: accessLogAt(settings.logLevel),
    memoryBytes: mebibytes(settings.gateway.resources.memoryLimit) * 1024 * 1024,
    concurrency: settings.gateway.concurrency,
    rememberDecisions: settings.rememberDecisions,
  };
}
