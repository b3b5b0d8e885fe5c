import { dirname } from 'node:path';
import { freePort, LOOPBACK } from '../../cli/local/ports';
import { launchService, type Service } from '../../cli/local/service';
import { startStack, type Stack } from '../../cli/local/stack';
import { loadRoutes } from '../../cli/project/load';
import { HEADERS } from '../../common/headers';
import type { Environment } from '../../common/settings';
import { httpClient, type HttpClient } from '../measure/http-client';
import { SECRETS } from './people';
import type { Run } from './run';

export const SETTINGS = { ...SECRETS, ADMIN_EMAIL: 'admin@techcup.local', LOG_LEVEL: 'warn', NODE_ENV: 'production' };

/** The local stack on the project's own routes. Every sibling is played by `upstreamUrl`, if there is one. */
export async function startSystem(run: Run, at: { databaseUrl: string; upstreamUrl?: string }): Promise<Stack> {
  const { table } = loadRoutes({ cwd: dirname(require.resolve('techcup-gateway/package.json')) });
  const { PATH, ENVOY_BIN, XDG_CACHE_HOME } = run.environment;
  const environment = {
    ...{ PATH, ENVOY_BIN, XDG_CACHE_HOME, ...SETTINGS },
    ...Object.fromEntries(table.upstreams.map(({ urlSetting }) => [urlSetting, at.upstreamUrl])),
    DATABASE_URL: at.databaseUrl,
    PORT: String(await freePort()),
  };
  return run.keep(await startStack({ table, environment, cwd: run.folder }));
}

/** Identity alone. It has no siblings, unless the settings name one. */
export async function startIdentity(run: Run, databaseUrl: string, settings: Environment = {}): Promise<Service> {
  const nobody = `http://${LOOPBACK}:${await freePort()}`;
  const environment = { ...SETTINGS, DATABASE_URL: databaseUrl, USERS_SERVICE_URL: nobody, TEAMS_SERVICE_URL: nobody };
  const identity = run.keep(await launchService({ name: 'identity', environment: { ...environment, ...settings } }));
  await identity.ready();
  return identity;
}

/** Calls identity as the gateway does. */
export const identityClient = ({ keep }: Run, { port }: Service): HttpClient =>
  keep(httpClient(`http://${LOOPBACK}:${port}/api/identity`, { [HEADERS.internalSecret]: SECRETS.INTERNAL_SECRET }));
