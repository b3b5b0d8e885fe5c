import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../../cli/local/ports';
import { startPostgres } from '../../../cli/local/postgres';
import { atOnce, registrationForm, tally } from '../../testing/client';
import { spawnProcess } from '../../testing/process';
import { createWorld, until } from '../../testing/replica';

const folder = mkdtempSync(join(tmpdir(), 'techcup-outage-'));
let options, postgres, world, identity;

beforeAll(async () => {
  options = {
    directory: join(folder, 'postgres'),
    password: 'outage',
    port: await freePort(),
    settings: { fsync: 'off' },
  };
  postgres = await startPostgres(options);
  world = await createWorld({ databaseUrl: postgres.url });
  identity = await world.start({ DATABASE_TIMEOUT_MS: '2000', DATABASE_POOL_SIZE: '3' });
});

afterAll(async () => {
  await world.close();
  await postgres.stop();
  rmSync(folder, { recursive: true });
});

/** Sends the signal to our PostgreSQL's main process and to each of its children. */
function signalPostgres(signal) {
  const { pid } = postgres.process;
  process.kill(pid, 'SIGSTOP');
  const children = execFileSync('pgrep', ['-P', String(pid)], { encoding: 'utf8' })
    .trim()
    .split('\n');
  for (const id of [...children, pid]) process.kill(Number(id), signal);
}

async function expectUnavailable(replica, person) {
  const replies = await Promise.all([
    atOnce(60, () => replica.login(person)),
    replica.refresh(person),
    replica.me(person),
    replica.logout(person),
    replica.register(registrationForm()),
  ]);
  expect(tally(replies.flat())).toEqual({ '503 service_unavailable': 64 });
}

async function expectRecovery(replica, person) {
  await until(async () => (await replica.me(person)).status !== 503);
  await replica.me(person).expect(200);
  await replica.refresh(person).expect(200);
  await replica.login(person).expect(200);
}

test('a stalled database gives 503, never 401 or 500, and sessions work again when it wakes', async () => {
  const person = await identity.newPerson();
  signalPostgres('SIGSTOP');
  try {
    await expectUnavailable(identity, person);
    await identity.askFeed().expect(503);
    expect(await identity.metrics()).toContain('techcup_database_up 0');
  } finally {
    signalPostgres('SIGCONT');
  }
  await expectRecovery(identity, person);
});

test('a refresh that stalls between its read and its write does not use up the cookie', async () => {
  const person = await identity.newPerson();
  const { database } = identity.context;
  const { select } = database;
  const spy = jest.spyOn(database, 'select').mockImplementation((sql, ...rest) => {
    if (sql.includes('INSERT INTO refresh_tokens')) signalPostgres('SIGSTOP');
    return select(sql, ...rest);
  });
  try {
    await identity.refresh(person).expect(503);
  } finally {
    spy.mockRestore();
    signalPostgres('SIGCONT');
  }
  await expectRecovery(identity, person);
});

test("a crash of one backend, which restarts the rest, voids the feed's cursor", async () => {
  const { cursor } = await identity.feed();
  const [{ pid }] = await world.sql("SELECT pid FROM pg_stat_activity WHERE backend_type = 'walwriter'");
  process.kill(pid, 'SIGKILL');
  await until(async () => (await identity.askFeed(cursor)).body.reset);
  await until(async () => (await identity.metrics()).includes('techcup_database_up 1'));
  expect((await identity.feed(cursor)).reset).toBe(true);
});

test('a killed database gives 503 and ends no process, and a replica that starts meanwhile waits, alive but unready', async () => {
  const running = await spawnProcess({ ...world.environment, DATABASE_TIMEOUT_MS: '5000' });
  let waiting;
  try {
    await running.ready();
    const [person, leaver] = [await running.newPerson(), await running.newPerson()];
    await running.logout(leaver).expect(204);
    const { cursor } = await identity.feed();
    signalPostgres('SIGKILL');
    await postgres.stop();

    await expectUnavailable(running, person);
    expect(await running.probe('/readyz')).toBe(200);
    waiting = await spawnProcess(world.environment);
    await waiting.waitUntil(() => waiting.tail().includes('waiting for the database'));
    expect([await waiting.probe('/livez'), await waiting.probe('/readyz')]).toEqual([200, 503]);

    await until(() =>
      startPostgres(options).then(
        (started) => (postgres = started),
        () => false,
      ),
    );
    await waiting.ready();
    await expectRecovery(running, person);
    await waiting.me(leaver).expect(401);
    expect(await identity.feed(cursor)).toMatchObject({ reset: true, entries: [{ userId: String(leaver.id) }] });
  } finally {
    await Promise.all([running.stop(), waiting?.stop()]);
  }
}, 120_000);
