import { ADMIN, atOnce } from '../../testing/client';
import { createWorld } from '../../testing/replica';

const NO_ADMIN_SETTINGS = { ADMIN_EMAIL: '', ADMIN_DEFAULT_PASSWORD: '' };

let world;
beforeEach(async () => (world = await createWorld()));
afterEach(() => world.close());

test('five replicas starting on an empty database run each migration once and make one admin', async () => {
  const logs = (await atOnce(5, () => world.start())).flatMap((replica) => replica.logs);

  const recorded = await world.sql('SELECT name FROM identity_migrations ORDER BY name');
  expect(logs.flatMap(({ migration }) => migration ?? [])).toEqual(recorded.map(({ name }) => name));
  expect(await world.sql('SELECT email, role FROM users')).toEqual([{ email: ADMIN.email, role: 'ADMIN' }]);
  expect(logs.filter(({ event }) => event === 'admin_created')).toMatchObject([{ level: 'warn' }]);
  expect(JSON.stringify(logs)).not.toContain(ADMIN.password);
});

test('a restart never resets the password, and needs no admin settings', async () => {
  await world.start();
  const restarted = await world.start({ ADMIN_DEFAULT_PASSWORD: 'a changed setting' });
  await restarted.login({ ...ADMIN, password: 'a changed setting' }).expect(401);
  await (await world.start(NO_ADMIN_SETTINGS)).login(ADMIN).expect(200);
});

test('a first start without the admin settings stops and names them', async () => {
  await expect(world.start(NO_ADMIN_SETTINGS)).rejects.toThrow('ADMIN_EMAIL and ADMIN_DEFAULT_PASSWORD are required');
});

test("whoever had registered the admin's email does not become the admin", async () => {
  const squatter = await (await world.start()).newPerson();
  await world.sql("DELETE FROM users WHERE role = 'ADMIN'");
  const identity = await world.start({ ADMIN_EMAIL: squatter.email.toUpperCase() });

  await identity.login(squatter).expect(401);
  await identity.me(squatter).expect(401);
  await identity.refresh(squatter).expect(401);
  expect((await identity.logIn({ ...squatter, password: ADMIN.password })).role).toBe('ADMIN');
});

test('the previous release starts on a database that a later one has migrated', async () => {
  await world.start();
  await world.sql("INSERT INTO identity_migrations (name) VALUES ('999-from-a-later-release')");
  const previous = await world.start();
  await previous.login(ADMIN).expect(200);
});
