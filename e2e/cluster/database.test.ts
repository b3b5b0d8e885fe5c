import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, expectError } from '../support/http';
import { ingress, logIn, register } from './support/client';
import { allSettled, DEPLOYMENTS, get, kubectl, podsOf, restart, scale, settled } from './support/kubectl';

const POSTGRES = 'statefulset/identity-postgres';
const tryLogin = ({ email, password }) => ingress.post('/api/identity/login', { json: { email, password } });
const logInSoon = (person) => eventually(() => logIn(person), 180_000);

async function podStates() {
  const pods = (await Promise.all(DEPLOYMENTS.map(podsOf))).flat();
  return pods.map(({ metadata, status: { containerStatuses } }) => {
    const [{ ready, restartCount }] = containerStatuses;
    return { name: metadata.name, ready, restartCount };
  });
}

/** Runs the backup or the restore as docs/operate.md says, and gives its outcome and its log. */
async function runJob(kind, dump) {
  const name = `${kind}-${Date.now()}`;
  let input = await kubectl([
    'create',
    'job',
    name,
    `--from=cronjob/identity-postgres-${kind}`,
    '--dry-run=client',
    '--output=yaml',
  ]);
  if (dump)
    input = await kubectl(['set', 'env', '--local', '--filename=-', `DUMP=${dump}`, '--output=yaml'], { input });
  await kubectl(['create', '--filename=-'], { input });
  const outcome = await eventually(async () => {
    const { conditions = [] } = (await get(`job/${name}`)).status;
    return conditions.find(({ type }) => type === 'Complete' || type === 'Failed').type;
  }, 180_000);
  return { outcome, log: await kubectl(['logs', `job/${name}`]) };
}

const dumpsIn = ({ log }) => log.match(/identity-\w+\.dump/g);

test('accounts are intact after the PostgreSQL pod is deleted', async () => {
  const person = await register();
  await kubectl(['delete', 'pod/identity-postgres-0']);
  expect((await logInSoon(person)).user).toEqual(person.user);
});

test("a database outage restarts no pod, and the siblings' routes keep serving", async () => {
  const person = await register();
  const before = await podStates();
  await scale(POSTGRES, 0);
  await kubectl(['wait', '--for=delete', 'pod/identity-postgres-0', '--timeout=2m']);

  // Long enough for a liveness probe to have given up.
  const { periodSeconds, failureThreshold } = (await podsOf('identity'))[0].spec.containers[0].livenessProbe;
  await sleep(periodSeconds * (failureThreshold + 1) * 1000);
  expectError(await tryLogin(person), 'service_unavailable');
  expect((await ingress.get('/api/tournaments', { token: person.token })).status).toBe(200);
  expect(await podStates()).toEqual(before);

  await scale(POSTGRES, 1);
  await logInSoon(person);
});

test('a restore brings back the accounts of the backup, and gives no lost id to someone else', async () => {
  const saved = await register();
  expect(await runJob('backup')).toMatchObject({ outcome: 'Complete' });
  const lost = await register();
  const psql = ['exec', POSTGRES, '--', 'psql', '--username=identity', '--command'];
  await kubectl([...psql, "UPDATE users SET password = 'damaged'"]);

  await scale('deployment/identity', 0);
  await settled('identity');
  expect(await runJob('restore')).toMatchObject({ outcome: 'Complete' });
  await scale('deployment/identity', 2);
  await restart('ext-authz');
  await allSettled();

  const { token, user } = await logInSoon(saved);
  expect(user).toEqual(saved.user);
  expect((await ingress.get('/api/tournaments', { token })).status).toBe(200);
  expect((await tryLogin(lost)).status).toBe(401);
  expect((await register()).user.id).toBeGreaterThan(lost.user.id);
});

test('only the newest dumps are kept, and restoring one that is gone changes nothing', async () => {
  const oldest = dumpsIn(await runJob('backup')).at(-1);
  await runJob('backup');
  const kept = dumpsIn(await runJob('backup'));
  expect(kept).toHaveLength(2);
  expect(kept).not.toContain(oldest);

  const person = await register();
  expect(await runJob('restore', oldest)).toEqual({
    outcome: 'Failed',
    log: expect.stringContaining(`There is no ${oldest}`),
  });
  expect((await tryLogin(person)).status).toBe(200);
});
