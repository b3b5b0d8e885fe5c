import { registrationForm } from './testing/client';
import { spawnProcess, startProcess } from './testing/process';
import { createWorld, until } from './testing/replica';
import { freePort } from '../cli/local/ports';

let world, running;
beforeAll(async () => (world = await createWorld()));
afterEach(() => running.stop());
afterAll(() => world.close());

test('under TZ=America/Bogota, and a database in a third zone, no expiry shifts and every log line is JSON', async () => {
  await world.sql(`ALTER DATABASE ${new URL(world.databaseUrl).pathname.slice(1)} SET timezone = 'Asia/Tokyo'`);
  running = await startProcess({ ...world.environment, TZ: 'America/Bogota', JWT_REFRESH_EXPIRATION: '3600000' });
  await running.refresh(await running.newPerson()).expect(200);

  const hoursLeft = await world.sql(
    'SELECT round(extract(epoch FROM expires_at - now()) / 3600)::int AS hours FROM refresh_tokens',
  );
  expect(hoursLeft).toEqual([{ hours: 1 }, { hours: 1 }]);
  expect(running.lines.map((line) => JSON.parse(line).msg)).toContain('ready');
});

test('on SIGTERM it turns unready, finishes the registration under way, and exits 0', async () => {
  running = await startProcess(world.environment);
  let answer;
  world.siblings.faults.create = (...call) => (answer = () => world.siblings.behaviour.create(...call));
  const registering = running.register(registrationForm()).then(({ status }) => status);
  await until(() => answer);

  running.signal('SIGTERM');
  await until(async () => (await running.probe('/readyz')) === 503);
  answer();
  expect([await registering, await running.exited]).toEqual([201, 0]);
});

test('during DRAIN_MS it still serves, and asks each client to reconnect', async () => {
  running = await startProcess({ ...world.environment, DRAIN_MS: '600000' });
  running.signal('SIGTERM');
  await until(async () => (await running.probe('/readyz')) === 503);
  const response = await running.call('post', '/refresh', { headers: { connection: 'keep-alive' } });
  running.signal('SIGKILL');
  expect(response).toMatchObject({ status: 401, headers: { connection: 'close' } });
});

test('it can be stopped while it waits for the database', async () => {
  running = await spawnProcess({
    ...world.environment,
    DATABASE_URL: `postgres://a:b@127.0.0.1:${await freePort()}/c`,
  });
  await running.waitUntil(() => running.tail().includes('waiting for the database'));
  running.signal('SIGTERM');
  expect(await running.exited).toBe(0);
});

test('a weak setting stops it at start, by name and without the value', async () => {
  running = await spawnProcess({ ...world.environment, JWT_SECRET: 'too short' });
  expect([await running.exited, running.tail()]).toEqual([1, 'identity: JWT_SECRET must have at least 32 bytes']);
});

test('a database that refuses the password stops it at start', async () => {
  const url = Object.assign(new URL(world.databaseUrl), { password: 'not-the-password' });
  running = await spawnProcess({ ...world.environment, DATABASE_URL: url.href });
  expect(await running.exited).toBe(1);
  expect(running.tail()).toMatch(/^identity: DATABASE_URL was refused: password authentication failed[^\n]*$/);
});
