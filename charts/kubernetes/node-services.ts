import type { Construct } from 'constructs';
import { NODE_FLAGS } from '../../common/node-flags';
import type { ResolvedSettings } from '../deployment/settings';
import { mebibytes } from '../deployment/values';
import { anyAddress, serviceUrl, siblingUrl } from './addresses';
import { configVolume } from './config-maps';
import { addDeployment, type DeploymentPlan } from './deployment';
import { EXT_AUTHZ, IDENTITY, PORTS } from './names';
import { secretVariables, variables } from './pods';
import { addService } from './service';
import type { System } from './system';

/** The Dockerfile's. */
const NODE_USER = 1000;

/** After draining, a service gives the requests under way 20 s. */
const CLOSING_SECONDS = 25;

const SIBLING_CA = { folder: '/etc/techcup', file: 'sibling-ca.pem' };

export function addExtAuthz(scope: Construct, { settings }: System): void {
  const envVariables = {
    ...variables({ REVOCATION_FEED_URL: serviceUrl({ service: IDENTITY, port: PORTS.operations }, settings) }),
    ...secretVariables(scope, { required: ['JWT_SECRET'], optional: ['JWT_EXTRA_SECRETS'] }),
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

export function addIdentity(scope: Construct, { table, settings }: System): void {
  const { identity, database, siblings } = settings;
  // Identity needs these two even where no route leads to them.
  const urlOf = (name: string, port: number) =>
    siblingUrl(table.upstreams.find((upstream) => upstream.name === name) ?? { name, port }, settings);
  const ca = [siblings.users?.ca, siblings.teams?.ca].join('');
  const envVariables = {
    ...variables({
      FRONTEND_URL: settings.origins.join(','),
      USERS_SERVICE_URL: urlOf('users', 8082),
      TEAMS_SERVICE_URL: urlOf('teams', 8083),
      NODE_EXTRA_CA_CERTS: ca ? `${SIBLING_CA.folder}/${SIBLING_CA.file}` : undefined,
      COOKIE_SECURE: settings.cookieSecure,
      COOKIE_SAME_SITE: settings.cookieSameSite,
      DATABASE_POOL_SIZE: database.poolSize,
      DATABASE_CA: database.kind === 'external' ? database.ca : undefined,
      HASH_CONCURRENCY: identity.hashConcurrency,
      // Hashes run on these threads, and must leave some for DNS look-ups and files.
      UV_THREADPOOL_SIZE: identity.hashConcurrency + 4,
      ...identity.environment,
    }),
    ...secretVariables(scope, {
      required: ['JWT_SECRET', 'INTERNAL_SECRET', 'DATABASE_URL'],
      optional: ['JWT_EXTRA_SECRETS', 'INTERNAL_EXTRA_SECRETS', 'ADMIN_EMAIL', 'ADMIN_DEFAULT_PASSWORD'],
    }),
  };
  const caVolume = () =>
    configVolume(scope, { name: 'identity-ca', component: IDENTITY, data: { [SIBLING_CA.file]: ca } });
  const volumeMounts = ca ? [{ path: SIBLING_CA.folder, volume: caVolume(), readOnly: true }] : [];
  addNodeService(scope, {
    name: IDENTITY,
    settings,
    placement: identity,
    port: PORTS.identity,
    envVariables,
    volumeMounts,
  });
  addService(scope, IDENTITY, { http: PORTS.identity, operations: PORTS.operations });
}

type NodeService = { name: keyof typeof NODE_FLAGS } & Pick<DeploymentPlan, 'settings' | 'placement' | 'port'> &
  Pick<DeploymentPlan['container'], 'envVariables' | 'volumeMounts'>;

function addNodeService(scope: Construct, { envVariables, volumeMounts, ...plan }: NodeService): void {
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
  });
}

// Left alone, V8 sizes it by the machine. The other half is for Node itself, its buffers and the young objects.
function heapLimit(memoryLimit: string): string {
  return `--max-old-space-size=${Math.floor(mebibytes(memoryLimit) / 2)}`;
}
