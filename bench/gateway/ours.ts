import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../charts/envoy/limits';
import { startEnvoy } from '../../cli/local/envoy';
import { envoyAdmin } from '../../cli/local/envoy-admin';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort, LOOPBACK } from '../../cli/local/ports';
import type { Stack } from '../../cli/local/stack';
import { LEASE } from '../../common/lease';
import { OPERATIONS_PATHS } from '../../common/operations';
import { httpClient } from '../measure/http-client';
import type { Background } from '../measure/load';
import { startDatabaseServer } from '../system/database';
import { startSystem } from '../system/parts';
import { addPeople, bearerOf, SECRETS, WITHOUT_ACCOUNT } from '../system/people';
import type { Run } from '../system/run';
import { startUpstream } from './upstream';
import { PATH, type Target } from './wrk';

export async function ourGateway({ url, envoy, extAuthzs }: Stack): Promise<Target> {
  // An ext-authz that has just taken a full copy gives no lease until it can report on that long a past.
  await sleep(LEASE.reportMs);
  return { url, processes: [envoy.process, extAuthzs[0].process], checksTokens: true };
}

/** The whole system in front of nginx, with that many accounts. */
export async function startOurs(
  run: Run,
  people: number,
): Promise<{ upstream: Target; stack: Stack; gateway: Target }> {
  const upstream = await startUpstream(run);
  const databaseUrl = await (await startDatabaseServer(run)).create();
  const stack = await startSystem(run, { databaseUrl, upstreamUrl: upstream.url });
  await addPeople(databaseUrl, people);
  return { upstream, stack, gateway: await ourGateway(stack) };
}

/** Twice the least that it can take a worker, which must meet each token twice. */
export const secondsToLearn = (tokens: number): number =>
  2 + Math.ceil((2 * tokens * LEASE.renewMs) / (1000 * LEASE.tokensAtOnce));

/** A second Envoy in the same stack, which asks ext-authz about every request. */
export async function withMemoryOff(run: Run, stack: Stack): Promise<Target> {
  const listen = { host: LOOPBACK, port: await freePort() };
  const ports = { listen, operations: { host: LOOPBACK, port: await freePort() }, adminPort: await freePort() };
  const gateway = { ...stack.gateway, ...ports, rememberDecisions: false };
  const binary = await provideEnvoy(run.environment);
  const envoy = run.keep(await startEnvoy({ binary, gateway, internalSecret: SECRETS.INTERNAL_SECRET }));
  const processes = [envoy.process, stack.extAuthzs[0].process];
  return { url: `http://${LOOPBACK}:${listen.port}`, processes, checksTokens: true };
}

/** How many requests have reached ext-authz so far. */
export async function decisionsMade({ extAuthzs }: Stack): Promise<number> {
  const metrics = await (await fetch(extAuthzs[0].operationsUrl + OPERATIONS_PATHS.metrics)).text();
  const counts = [...metrics.matchAll(/^techcup_authz_decisions_total\S* (\d+)$/gm)];
  return counts.reduce((total, [, count]) => total + Number(count), 0);
}

/** A little traffic for each worker, which would forget everything while another contender has its round. */
export function keepingLeases({ keep }: Run, { url }: Stack): Background {
  // Envoy gives each new connection to the worker that has fewest.
  const clients = Array.from({ length: LIMITS.workers }, () => keep(httpClient(url)));
  const call = { path: PATH, headers: { authorization: bearerOf(WITHOUT_ACCOUNT) } };
  return { perSecond: 4, action: () => Promise.all(clients.map((client) => client.send(call))) };
}

export async function serverErrors({ gateway }: Stack): Promise<number | undefined> {
  const name = 'http.gateway.downstream_rq_5xx';
  return (await envoyAdmin(gateway.adminPort).statistics(`^${name}$`)).get(name);
}
