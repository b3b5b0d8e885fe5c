import type { Construct } from 'constructs';
import { featureSettings } from '../../common/identity-settings';
import { NODE_FLAGS } from '../../common/node-flags';
import type { ResolvedSettings } from '../deployment/settings';
import { mebibytes } from '../deployment/values';
import { anyAddress, serviceUrl } from './addresses';
import { addDeployment, type DeploymentPlan } from './deployment';
import { EXT_AUTHZ, IDENTITY, PORTS } from './names';
import { secretVariables, variables, type SecretKeys } from './pods';
import { addService } from './service';
import type { System } from './system';

/** The Dockerfile's. */
const NODE_USER = 1000;

/** After draining, a service gives the requests under way 20 s. */
const CLOSING_SECONDS = 25;

export function addExtAuthz(scope: Construct, { settings }: System): void {
  // Under RS256 it gets nothing that can sign: the public keys come with the revocations.
  const keys: SecretKeys =
    featureSettings.JWT_ALGORITHM.parse(settings.identity.environment.JWT_ALGORITHM) === 'RS256'
      ? { required: [], optional: ['FEED_CREDENTIAL'] }
      : { required: ['JWT_SECRET'], optional: ['JWT_EXTRA_SECRETS'] };
  const envVariables = {
    ...variables({ REVOCATION_FEED_URL: serviceUrl({ service: IDENTITY, port: PORTS.operations }, settings) }),
    ...secretVariables(scope, keys),
  };
  addNodeService(scope, {
    name: EXT_AUTHZ,
    settings,
    placement: settings.extAuthz,
    port: PORTS.extAuthz,
    envVariables,
  });
  addService(scope, EXT_AUTHZ, { http: PORTS.extAuthz });
}

type NodeService = { name: keyof typeof NODE_FLAGS } & Pick<DeploymentPlan, 'settings' | 'placement' | 'port'> &
  Pick<DeploymentPlan['container'], 'envVariables' | 'volumeMounts'>;

export function addNodeService(scope: Construct, { envVariables, volumeMounts, ...plan }: NodeService): void {
  const { name, settings } = plan;
  addDeployment(scope, {
    ...plan,
    user: NODE_USER,
    graceSeconds: settings.drainSeconds + CLOSING_SECONDS,
    container: {
      image: settings.image,
      command: ['node', heapLimit(plan.placement.resources.memoryLimit), ...NODE_FLAGS[name], `dist/${name}/main.js`],
      envVariables: { ...serviceVariables(plan.port, settings), ...envVariables },
      volumeMounts,
    },
  });
}

function serviceVariables(port: number, settings: ResolvedSettings) {
  return variables({
    HOST: anyAddress(settings),
    PORT: port,
    OPERATIONS_PORT: PORTS.operations,
    LOG_LEVEL: settings.logLevel,
    DRAIN_MS: settings.drainSeconds * 1000,
    OTEL_EXPORTER_OTLP_ENDPOINT: settings.tracing?.endpoint,
  });
}

// Left alone, V8 sizes it by the machine. The other half is for Node itself, its buffers and the young objects.
function heapLimit(memoryLimit: string): string {
  return `--max-old-space-size=${Math.floor(mebibytes(memoryLimit) / 2)}`;
}
