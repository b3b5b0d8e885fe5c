import { availableParallelism } from 'node:os';
import bcrypt from 'bcrypt';
import { closedLoop } from '../measure/load';
import { columns, printTable } from '../measure/report';
import { interleave } from '../measure/rounds';
import { startDatabaseServer } from '../system/database';
import { identityClient, startIdentity } from '../system/parts';
import { addPeople, PASSWORD, scattered } from '../system/people';
import type { Run } from '../system/run';
import { passwordLogins } from './operations';

const PEOPLE = 10_000;

/** A second holds few hashes, so these rounds are longer. */
const ROUND_FACTOR = 2;

/** Logins beside nothing but their hashes, on the same cores. */
export async function logins(run: Run): Promise<void> {
  const databaseUrl = await (await startDatabaseServer(run)).create();
  const identity = await startIdentity(run, databaseUrl);
  await addPeople(databaseUrl, PEOPLE);
  const logIn = passwordLogins(identityClient(run, identity), (n) => scattered(n, PEOPLE));
  const hash = await bcrypt.hash(PASSWORD, 10);

  const load = { atOnce: 8 * availableParallelism(), seconds: ROUND_FACTOR * run.seconds };
  const contenders = {
    'Bare bcrypt': () => closedLoop(() => bcrypt.compare(PASSWORD, hash), { ...load, processes: [process] }),
    Login: () => closedLoop(logIn, { ...load, processes: [identity.process] }),
  };
  await contenders.Login();
  const { 'Bare bcrypt': bare, Login: ours } = await interleave(run.rounds, contenders);
  printTable('bcrypt at cost 10', { 'Bare bcrypt': columns(bare, bare), Login: columns(ours, bare) });
}
