import { ADMIN } from '../../testing/client';
import { useIdentity } from '../../testing/replica';
import { USERS_BATCH } from '../../core/accounts/search';

const { world, identity } = useIdentity({ DATABASE_POOL_SIZE: '1' });

const list = async (query = '') => identity.call('get', `/users${query}`, { as: await identity.admin() });

const growTo = (total) =>
  world.sql(
    `INSERT INTO users (email, password, role, status)
     SELECT n || '@example.edu', 'x', 'PLAYER', 'ACTIVE' FROM generate_series((SELECT count(*) FROM users) + 1, $1) n`,
    [total],
  );

test("an admin gets a bare array, with no hash and no users service's id in it", async () => {
  const { id, email } = await identity.newPerson();
  const state = { status: 'ACTIVE', active: true, emailVerified: false };
  expect((await list()).body).toEqual([
    { id, email, name: 'Ana Gómez', role: 'INVITED', ...state },
    { id: (await identity.admin()).id, email: ADMIN.email, name: ADMIN.email, role: 'ADMIN', ...state },
  ]);
});

const allIds = async () => (await world.sql('SELECT id::int FROM users ORDER BY id')).map(({ id }) => id);

test.each([USERS_BATCH, 2 * USERS_BATCH + 1])('all of %i users are streamed, each once', async (total) => {
  await growTo(total);
  const { body, headers } = await list();
  expect(body.map(({ id }) => id)).toEqual(await allIds());
  expect(headers).toMatchObject({ 'transfer-encoding': 'chunked', 'content-type': 'application/json; charset=utf-8' });
});

test('an admin who asks for a page gets one', async () => {
  await growTo(10);
  const ids = await allIds();
  expect((await list(`?limit=3&after=${ids[3]}`)).body.map(({ id }) => id)).toEqual(ids.slice(4, 7));
  expect((await list('?limit=0')).status).toBe(400);
});

test('a list that the database cuts short is never passed off as whole', async () => {
  await growTo(2 * USERS_BATCH);
  const { database } = identity.context;
  const { select } = database;
  const as = await identity.admin();
  const spy = jest
    .spyOn(database, 'select')
    .mockImplementation((sql, bind) => (bind?.after > 0 ? Promise.reject(new Error('gone')) : select(sql, bind)));
  await expect(identity.call('get', '/users', { as })).rejects.toThrow(/aborted|hang up/);
  spy.mockRestore();
});
