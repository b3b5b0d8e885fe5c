import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { readMigrations } from '../../identity/platform/database/migrate';
import { eventually, expectError } from '../support/http';
import { ingress, logIn, register } from './support/client';
import { DEPLOYMENTS, get, kubectl, podsOf, scale } from './support/kubectl';
import { inPostgres, operate, psql, succeed } from './support/operate';
import { currentRun } from './support/run';

const POSTGRES = 'statefulset/identity-postgres';
const NEXT_ID = "SELECT nextval(pg_get_serial_sequence('users', 'id'))";
const tryLogin = ({ email, password }) => ingress.post('/api/identity/login', { json: { email, password } });
const logInSoon = (person) => eventually(() => logIn(person), 180_000);

async function podStates() {
  const pods = (await Promise.all(DEPLOYMENTS.map(podsOf))).flat();
  return pods.map(({ metadata, status: { containerStatuses } }) => {
    const [{ ready, restartCount }] = containerStatuses;
    return { name: metadata.name, ready, restartCount };
  });
}

/** Runs the backup's or the restore's job, and gives its outcome and its log. */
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

const atSibling = ({ token }) => ingress.get('/api/tournaments', { token });
const inFolder = (name) => join(currentRun().folder, name);

async function expectEnded({ token, cookie }) {
  await eventually(async () => expect((await atSibling({ token })).status).toBe(401));
  expect((await ingress.get('/api/identity/me', { token })).status).toBe(401);
  expect((await ingress.post('/api/identity/refresh', { cookie })).status).toBe(401);
}

async function restoreAfterInterruption() {
  expect(await operate(['restore', 'mine.dump', '--yes'], { stopAt: 'Restoring' })).toMatchObject({
    status: 'SIGKILL',
  });
  await succeed(['restore', 'mine.dump']);
}

async function restoreByJob() {
  expect(await runJob('restore')).toMatchObject({ outcome: 'Complete' });
}

const WAYS = {
  'the command, interrupted once': {
    backUp: () => succeed(['backup', 'mine.dump']),
    restore: restoreAfterInterruption,
  },
  'the command, from the backup volume': {
    backUp: () => runJob('backup'),
    restore: () => succeed(['restore', '--scheduled']),
  },
  'the job': {
    backUp: () => runJob('backup'),
    restore: restoreByJob,
  },
};

test.each(Object.keys(WAYS))('a restore by %s brings back the accounts, and no old cookie or token', async (way) => {
  const saved = await register();
  await WAYS[way].backUp();
  const json = { currentPassword: saved.password, newPassword: 'changed after the backup' };
  const changed = await ingress.post('/api/identity/password', { token: saved.token, json });
  const later = { token: changed.body.accessToken, cookie: changed.cookie };
  const lost = await register();
  const issued = await psql(NEXT_ID);
  for (const session of [later, lost]) expect((await atSibling(session)).status).toBe(200);

  await WAYS[way].restore();

  const back = await logInSoon(saved);
  expect(back.user).toEqual(saved.user);
  for (const session of [saved, later, lost]) await expectEnded(session);
  expect((await atSibling(back)).status).toBe(200);
  expect((await tryLogin(lost)).status).toBe(401);
  expect(Number(await psql(NEXT_ID))).toBeGreaterThan(Number(issued));
  expect((await get('deployment/identity')).status.readyReplicas).toBe(2);
});

test("a dump of the first release's tables is restored, and its sessions end too", async () => {
  const person = await register();
  await succeed(['backup', 'today.dump']);
  const superuser = `user=${await psql('SELECT rolname FROM pg_roles WHERE oid = 10')}`;
  await psql('CREATE DATABASE released OWNER identity', superuser);
  const schema = readMigrations()
    .slice(0, 5)
    .map(({ name, sql }) => `${sql}; INSERT INTO identity_migrations VALUES ('${name}');`);
  await psql(
    `CREATE TABLE identity_migrations (name text PRIMARY KEY, ran_at timestamptz); ${schema.join('')}`,
    'dbname=released',
  );
  for (const table of ['users', 'sessions', 'refresh_tokens']) {
    const rows = await psql(`SELECT json_agg(${table}) FROM ${table}`);
    await psql(
      `INSERT INTO ${table} SELECT * FROM json_populate_recordset(NULL::${table}, $rows$${rows}$rows$)`,
      'dbname=released',
    );
  }
  const dump = await inPostgres(['bash', '-c', 'pg_dump --username=identity --format=custom released | base64']);
  writeFileSync(inFolder('released.dump'), dump, 'base64');
  await psql('DROP DATABASE released', superuser);

  await succeed(['restore', 'released.dump']);

  await expectEnded(person);
  expect((await atSibling(await logInSoon(person))).status).toBe(200);
  await succeed(['restore', 'today.dump']);
});

test('a dump that was cut short stops nothing, and --sessions-only needs no dump', async () => {
  const person = await register();
  await succeed(['backup', 'cut.dump']);
  writeFileSync(inFolder('cut.dump'), readFileSync(inFolder('cut.dump')).subarray(0, -20));
  const refused = await operate(['restore', 'cut.dump', '--yes']);
  expect(refused).toMatchObject({ status: 1, output: expect.stringContaining('cannot be read') });
  expect((await atSibling(person)).status).toBe(200);

  await succeed(['restore', '--sessions-only']);
  await expectEnded(person);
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
