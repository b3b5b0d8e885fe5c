import { closedLoop } from '../measure/load';
import { columns, figure, printTable, rates, ratio, type Sample } from '../measure/report';
import { interleave } from '../measure/rounds';
import { peakResidentMb, type Process } from '../measure/usage';
import { startDatabaseServer, type DatabaseServer } from '../system/database';
import { identityClient, startIdentity } from '../system/parts';
import { addPeople, adminBearer, scattered } from '../system/people';
import type { Run } from '../system/run';
import { BETTER_AUTH, installBetterAuth, startBetterAuth } from './better-auth/rival';
import { auditPages, logouts, lookUps, refreshes, type EndpointCall } from './endpoints';

const SMALL = 10_000;
const AT_ONCE = 16;

async function prepare(run: Run, server: DatabaseServer, people: number) {
  const databaseUrl = await server.create();
  const identity = await startIdentity(run, databaseUrl);
  await addPeople(databaseUrl, people);
  const rival = await startBetterAuth(run, { databaseUrl: await server.create(), people });
  const client = identityClient(run, identity);

  // The even people log out, and the odd ones do everything else.
  const half = Math.floor(people / 2);
  const leaving = (n: number) => 2 * scattered(n, half);
  // Each endpoint starts elsewhere, so that none finds its rows in the cache because another has just read them.
  const staying = (start: number) => (n: number) => 2 * scattered(n + Math.floor(start * half), half) + 1;
  const round = (call: EndpointCall, target: Process, atMost?: number) => () =>
    closedLoop(call, { atOnce: AT_ONCE, seconds: run.seconds, atMost, processes: [target] });
  const rounds = {
    'better-auth': round(rival.sessionChecks(staying(0)), rival.process),
    '/me': round(lookUps(client, staying(0)), identity.process),
    Refresh: round(refreshes(client, staying(1 / 3)), identity.process),
    'Audit page': round(auditPages(client, staying(2 / 3)), identity.process),
    Logout: round(logouts(client, leaving), identity.process, Math.floor(SMALL / 2 / (run.rounds + 1))),
  };
  return { identity, client, rounds };
}

/** Identity's everyday requests beside better-auth's session check, in a small and a large database. */
export async function scale(run: Run): Promise<void> {
  await installBetterAuth(run);
  const server = await startDatabaseServer(run);
  const small = await prepare(run, server, SMALL);
  const large = await prepare(run, server, Math.max(SMALL, run.users));

  const names = Object.keys(small.rounds) as (keyof typeof small.rounds)[];
  const contenders = Object.fromEntries(
    names.flatMap((name) => [
      [`small ${name}`, small.rounds[name]],
      [`large ${name}`, large.rounds[name]],
    ]),
  ) as Record<`${'small' | 'large'} ${(typeof names)[number]}`, () => Promise<Sample>>;
  await interleave(1, contenders);
  const samples = await interleave(run.rounds, contenders);

  const row = (size: 'small' | 'large', name: (typeof names)[number]) => ({
    ...columns(samples[`${size} ${name}`], samples[`${size} better-auth`]),
    ...(size === 'large' && {
      'times slower': ratio(rates(samples[`small ${name}`]), rates(samples[`large ${name}`])),
    }),
  });
  printTable(`${figure(SMALL)} users`, Object.fromEntries(names.map((name) => [name, row('small', name)])));
  printTable(`${figure(run.users)} users`, Object.fromEntries(names.map((name) => [name, row('large', name)])));
  console.log(`\nThe ratios are to the session check of ${BETTER_AUTH}.`);

  const start = performance.now();
  const { body } = await large.client.send({ path: '/users', headers: { authorization: adminBearer() } });
  const seconds = figure((performance.now() - start) / 1000);
  const listed = `${figure((JSON.parse(body) as unknown[]).length)} users, ${figure(body.length / 1e6)} MB`;
  const peak = figure(peakResidentMb([large.identity.process]));
  console.log(`The full list (${listed}) took ${seconds} s. Identity's memory never passed ${peak} MB.`);
}
