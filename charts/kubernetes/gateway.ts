import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { LIMITS } from '../envoy/limits';
import { ENVOY_FLAGS } from '../envoy/options';
import type { RouteTable } from '../routing/table';
import { addDeployment } from './deployment';
import { addEntrance } from './entrance';
import { addGatewayConfig } from './gateway-config';
import { GATEWAY, PORTS } from './names';
import { secretVariables } from './pods';
import { script } from './script';
import { addService } from './service';
import type { System } from './system';

const ENVOY_USER = 101;

export function addGateway(scope: Construct, system: System): void {
  const { table, settings } = system;
  const { gateway, drainSeconds } = settings;
  const config = addGatewayConfig(scope, system);
  addDeployment(scope, {
    name: GATEWAY,
    settings,
    placement: gateway,
    port: PORTS.gateway,
    user: ENVOY_USER,
    // The longest upload, and then its answer. A pod that has nothing under way stops at once.
    graceSeconds: drainSeconds + LIMITS.requestMs / 1000 + longestRequestSeconds(table) + 5,
    initContainer: config.initContainer,
    container: {
      image: gateway.image,
      // Envoy would start with an empty secret, and then fail every request.
      command: ['sh', '-c', ': "${INTERNAL_SECRET:?must not be empty}" && exec envoy "$@"', 'envoy'],
      // By default Envoy starts a worker for each core of the node.
      args: ['--config-path', config.path, '--concurrency', String(gateway.concurrency), ...ENVOY_FLAGS],
      envVariables: secretVariables(scope, { required: ['INTERNAL_SECRET'] }),
      volumeMounts: config.mounts,
      lifecycle: { preStop: kplus.Handler.fromCommand(script('drain', PORTS.envoyAdmin, drainSeconds)) },
    },
  });
  const service = addService(scope, GATEWAY, { http: PORTS.gateway });
  for (const [key, value] of Object.entries(gateway.serviceAnnotations)) service.metadata.addAnnotation(key, value);
  addEntrance(scope, service, system);
}

// The console's export may take a quarter of an hour, which no node's drain should wait for.
function longestRequestSeconds({ routes }: RouteTable): number {
  const longest = routes
    .filter(({ builtIn }) => !builtIn)
    .reduce((ms, { action }) => Math.max(ms, action.kind === 'forward' ? action.timeoutMs : 0), 0);
  return Math.ceil(longest / 1000);
}
