import { availableParallelism } from 'node:os';
import bcrypt from 'bcrypt';
import { resolveSettings } from '../../charts/deployment/settings';
import { hashingVariables } from '../../charts/kubernetes/identity';
import { closedLoop } from '../measure/load';
import { columns, figure, printTable } from '../measure/report';
import { interleave } from '../measure/rounds';
import { startDatabaseServer } from '../system/database';
import { identityClient, startIdentity } from '../system/parts';
import { addPeople, PASSWORD, scattered } from '../system/people';
import type { Run } from '../system/run';
import { passwordLogins, refreshes } from './endpoints';

const PEOPLE = 10_000;
const BURST = 200;
/** Less than the burst takes on two cores. */
const BURST_SECONDS = 3;

/** A second holds few hashes, so these rounds are longer. */
const ROUND_FACTOR = 2;

/** With refreshes, since logins are too few for V8 to compile Express and Sequelize, as it has on a server in use. */
const WARM_UP_SECONDS = 15;

/** Logins with the default manifests' hashing settings, beside nothing but their hashes on the same cores. */
export async function logins(run: Run): Promise<void> {
  const databaseUrl = await (await startDatabaseServer(run)).create();
  const hashing = hashingVariables(resolveSettings({}));
  const identity = await startIdentity(run, databaseUrl, hashing);
  await addPeople(databaseUrl, PEOPLE);
  const client = identityClient(run, identity);
  const anyone = (n: number) => scattered(n, PEOPLE);
  const logIn = passwordLogins(client, anyone);
  const refresh = refreshes(client, anyone);
  const hash = await bcrypt.hash(PASSWORD, 10);

  const load = { atOnce: 8 * availableParallelism(), seconds: ROUND_FACTOR * run.seconds };
  const contenders = {
    'Bare bcrypt': () => closedLoop(() => bcrypt.compare(PASSWORD, hash), { ...load, processes: [process] }),
    Login: () => closedLoop(logIn, { ...load, processes: [identity.process] }),
  };
  await closedLoop(refresh, { ...load, seconds: WARM_UP_SECONDS, processes: [] });
  await contenders.Login();
  const { 'Bare bcrypt': bare, Login: ours } = await interleave(run.rounds, contenders);
  printTable('bcrypt at cost 10', { 'Bare bcrypt': columns(bare, bare), Login: columns(ours, bare) });
  console.log(`\nIdentity hashes ${hashing.HASH_CONCURRENCY} passwords at once, as in the default manifests.`);

  const [burst, meanwhile] = await Promise.all([
    closedLoop(logIn, { atOnce: BURST, atMost: BURST, seconds: Infinity, processes: [] }),
    closedLoop(refresh, { atOnce: 1, seconds: BURST_SECONDS, processes: [] }),
  ]);
  console.log(`${BURST} logins at once all got in within ${figure(BURST / burst.perSecond)} s.`);
  console.log(`A refresh meanwhile: p50 ${figure(meanwhile.p50Ms)} ms, p99 ${figure(meanwhile.p99Ms)} ms.`);
}
