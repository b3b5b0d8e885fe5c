import { HEADERS } from '../../common/headers';
import { closedLoop } from '../measure/load';
import { figure, printTable, ratio, withSpread, type Sample } from '../measure/report';
import { interleave } from '../measure/rounds';
import { peakResidentMb } from '../measure/usage';
import { startDatabaseServer, type DatabaseServer } from '../system/database';
import { identityClient, startIdentity } from '../system/parts';
import { addPeople, PASSWORD } from '../system/people';
import type { Run } from '../system/run';
import { FAILING_EMAIL, profileOf, startUsersService } from './users-service';

const [FEW, MANY] = [1_000, 100_000];

/** The usual hash would take most of a registration's time, and hide whatever grows. */
const BCRYPT_COST = '4';

const WARM_UP_ROUNDS = 5;

/** A users service with that many profiles, and an identity with their accounts. */
async function prepare(run: Run, server: DatabaseServer, count: number) {
  const databaseUrl = await server.create();
  const users = await startUsersService(run, count);
  const identity = await startIdentity(run, databaseUrl, { USERS_SERVICE_URL: users.url, BCRYPT_COST });
  await addPeople(databaseUrl, count);
  const client = identityClient(run, identity);
  const processes = [identity.process];

  let sent = 0;
  function register(email: string, status: number) {
    // Each from a network of its own, so that the throttle works and refuses none.
    const headers = { [HEADERS.clientAddress]: `2001:db8:${(++sent % 0x10000).toString(16)}::1` };
    const json = { ...profileOf(email), password: PASSWORD };
    return client.send({ method: 'POST', path: '/register', headers, json, expect: [status] });
  }

  return {
    round(): Promise<Sample> {
      users.reset();
      const next = () => register(`newcomer${sent}@mail.university.example`, 201);
      return closedLoop(next, { atOnce: 1, seconds: run.seconds, processes });
    },

    /** The service has no look-up by email, so undoing this one takes its whole list. */
    async undoFailure() {
      const start = performance.now();
      await register(FAILING_EMAIL, 503);
      if (users.has(FAILING_EMAIL)) throw new Error('The failed registration left its profile behind');
      return { ms: figure(performance.now() - start), 'peak MB': figure(peakResidentMb(processes)) };
    },
  };
}

/** One registration after another, beside few and many profiles. */
export async function registration(run: Run): Promise<void> {
  const server = await startDatabaseServer(run);
  const [few, many] = [await prepare(run, server, FEW), await prepare(run, server, MANY)];
  const contenders = { few: () => few.round(), many: () => many.round() };
  await interleave(WARM_UP_ROUNDS, contenders);
  const samples = await interleave(run.rounds, contenders);

  const row = (valueOf: (sample: Sample) => number) => {
    const [small, large] = [samples.few.map(valueOf), samples.many.map(valueOf)];
    return { [figure(FEW)]: withSpread(small), [figure(MANY)]: withSpread(large), ratio: ratio(large, small) };
  };
  printTable(`Profiles (bcrypt at cost ${BCRYPT_COST})`, {
    'A registration, ms': row(({ perSecond }) => 1000 / perSecond),
    "Identity's memory, MB": row(({ memoryMb }) => memoryMb),
  });
  printTable('Undoing a registration that the users service failed', {
    [`${figure(FEW)} profiles`]: await few.undoFailure(),
    [`${figure(MANY)} profiles`]: await many.undoFailure(),
  });
}
