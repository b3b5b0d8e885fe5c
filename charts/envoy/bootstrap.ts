import { adminCluster, clusters } from './clusters';
import { gatewayListener, INTERNAL_SECRET, operationsListener } from './listeners';
import type { GatewayOptions } from './options';
import { overloadManager } from './overload';
import { socketAddress, type Message } from './proto';
import { ROUTE_CONFIGURATION, routeConfiguration } from './routes';

/** Envoy's whole configuration, as the manifests hold it. */
export function envoyBootstrap(options: GatewayOptions): Message {
  const gateway = gatewayListener(options, { route_config: routeConfiguration(options) });
  return bootstrap(options, { gateway, clusters: clusters(options) });
}

/** The same configuration with the clusters and routes in files of their own, which Envoy reads again when they are replaced. */
export function reloadableConfig(options: GatewayOptions, paths: { clusters: string; routes: string }) {
  const file = (path: string) => ({ path_config_source: { path }, resource_api_version: 'V3' });
  const resources = (type: string, messages: Message[]) => ({
    resources: messages.map((message) => ({ '@type': `type.googleapis.com/envoy.config.${type}`, ...message })),
  });
  const rds = { route_config_name: ROUTE_CONFIGURATION, config_source: file(paths.routes) };
  return {
    bootstrap: {
      ...bootstrap(options, { gateway: gatewayListener(options, { rds }), clusters: [] }),
      dynamic_resources: { cds_config: file(paths.clusters) },
    },
    clusters: resources('cluster.v3.Cluster', clusters(options)),
    routes: resources('route.v3.RouteConfiguration', [routeConfiguration(options)]),
  };
}

function bootstrap(options: GatewayOptions, parts: { gateway: Message; clusters: Message[] }): Message {
  return {
    node: { id: 'gateway', cluster: 'techcup' },
    admin: { address: socketAddress({ host: '127.0.0.1', port: options.adminPort }), ignore_global_conn_limit: true },
    static_resources: {
      secrets: [INTERNAL_SECRET],
      listeners: [parts.gateway, operationsListener(options)],
      clusters: [...parts.clusters, adminCluster(options)],
    },
    overload_manager: overloadManager(options),
    // Envoy refuses all but tiny expressions by default, and one route may list many paths.
    layered_runtime: { layers: [{ name: 'static', static_layer: { 're2.max_program_size.error_level': 1_000_000 } }] },
    application_log_config: {
      log_format: { json_format: { time: '%Y-%m-%dT%T.%e%z', level: '%l', service: 'gateway', msg: '%j' } },
    },
  };
}
