import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { identityVariables, type ResolvedSettings } from '../deployment/settings';
import { millicores } from '../deployment/values';
import { siblingUrl } from './addresses';
import { caMount } from './config-maps';
import { CA_FILE, CLOUD_NATIVE_PG, IDENTITY, PORTS } from './names';
import { addNodeService } from './node-services';
import { secretVariables, variables } from './pods';
import { addService } from './service';
import type { System } from './system';

/** What a container needs to reach something. */
type Access = Required<Pick<kplus.ContainerProps, 'envVariables' | 'volumeMounts'>>;

const SIBLING_CA = '/etc/techcup/sibling-ca';
const DATABASE_CA = '/etc/techcup/database-ca';

/** Enough to fill two cores: with two, a core idles between the end of one hash and the start of the next. */
const DEFAULT_HASHES = 3;

export function hashingVariables({ identity: { hashConcurrency, resources } }: ResolvedSettings) {
  // Hashes beyond the limit would gain nothing, and have the whole pod throttled, its refreshes too.
  const cores = resources.cpuLimit ? Math.ceil(millicores(resources.cpuLimit) / 1000) : Infinity;
  const hashes = hashConcurrency ?? Math.min(DEFAULT_HASHES, cores);
  // Hashes run on these threads, and must leave some for DNS look-ups and files.
  return { HASH_CONCURRENCY: String(hashes), UV_THREADPOOL_SIZE: String(hashes + 4) };
}

export function addIdentity(scope: Construct, system: System): void {
  const { settings } = system;
  const { identity } = settings;
  const [siblings, database] = [siblingAccess(scope, system), databaseAccess(scope, settings)];
  const envVariables = {
    ...variables({
      FRONTEND_URL: settings.origins.join(','),
      COOKIE_SECURE: settings.cookieSecure,
      COOKIE_SAME_SITE: settings.cookieSameSite,
      DATABASE_POOL_SIZE: settings.database.poolSize,
      ...hashingVariables(settings),
      ...identityVariables(settings),
    }),
    ...siblings.envVariables,
    ...database.envVariables,
    ...secretVariables(scope, {
      required: ['JWT_SECRET', 'INTERNAL_SECRET'],
      optional: [
        'JWT_EXTRA_SECRETS',
        'INTERNAL_EXTRA_SECRETS',
        'ADMIN_EMAIL',
        'ADMIN_DEFAULT_PASSWORD',
        'DATA_KEY',
        'DATA_EXTRA_KEYS',
        'SMTP_URL',
        'SMTP_OAUTH_CLIENT_SECRET',
        'OIDC_CLIENT_SECRET',
      ],
    }),
  };
  addNodeService(scope, {
    name: IDENTITY,
    settings,
    placement: identity,
    port: PORTS.identity,
    envVariables,
    volumeMounts: [...siblings.volumeMounts, ...database.volumeMounts],
  });
  addService(scope, IDENTITY, { http: PORTS.identity, operations: PORTS.operations });
}

function siblingAccess(scope: Construct, { table, settings }: System): Access {
  // Identity needs these two even where no route leads to them.
  const urlOf = (name: string, port: number) =>
    siblingUrl(table.upstreams.find((upstream) => upstream.name === name) ?? { name, port }, settings);
  const ca = [...new Set([settings.siblings.users?.ca, settings.siblings.teams?.ca])].join('');
  return {
    envVariables: variables({
      USERS_SERVICE_URL: urlOf('users', 8082),
      TEAMS_SERVICE_URL: urlOf('teams', 8083),
      NODE_EXTRA_CA_CERTS: ca ? `${SIBLING_CA}/${CA_FILE}` : undefined,
    }),
    volumeMounts: ca ? [caMount(scope, { name: 'identity-ca', component: IDENTITY, folder: SIBLING_CA, ca })] : [],
  };
}

// The CA is a file: Linux starts no program with a variable over 128 KiB, and a cloud's bundle is larger.
function databaseAccess(scope: Construct, { database }: ResolvedSettings): Access {
  const caFile = variables({ DATABASE_CA_FILE: `${DATABASE_CA}/${CA_FILE}` });
  if (database.kind === 'cloudNativePg') {
    const secretOf = (name: string) => kplus.Secret.fromSecretName(scope, name, name);
    const url = kplus.EnvValue.fromSecretValue({ secret: secretOf(CLOUD_NATIVE_PG.loginSecret), key: 'uri' });
    // That Secret also holds the CA's key.
    const items = { 'ca.crt': { path: CA_FILE } };
    const volume = kplus.Volume.fromSecret(scope, 'ca', secretOf(CLOUD_NATIVE_PG.caSecret), { name: 'ca', items });
    return {
      envVariables: { DATABASE_URL: url, ...caFile },
      volumeMounts: [{ path: DATABASE_CA, volume, readOnly: true }],
    };
  }
  const url = secretVariables(scope, { required: ['DATABASE_URL'] });
  const ca = database.kind === 'external' && database.ca;
  if (!ca) return { envVariables: url, volumeMounts: [] };
  return {
    envVariables: { ...url, ...caFile },
    volumeMounts: [caMount(scope, { name: 'database-ca', component: IDENTITY, folder: DATABASE_CA, ca })],
  };
}
