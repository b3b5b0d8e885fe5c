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
  expect((await list()).body).toEqual([
    { id: 1, email: ADMIN.email, name: ADMIN.email, role: 'ADMIN', status: 'ACTIVE', active: true },
    { id, email, name: 'Ana Gómez', role: 'INVITED', status: 'ACTIVE', active: true },
  ]);
});

test.each([USERS_BATCH, 2 * USERS_BATCH + 1])('all of %i users are streamed, each once', async (total) => {
  await growTo(total);
  const { body, headers } = await list();
  expect(body.map(({ id }) => id)).toEqual(Array.from({ length: total }, (_, index) => index + 1));
  expect(headers).toMatchObject({ 'transfer-encoding': 'chunked', 'content-type': 'application/json; charset=utf-8' });
});

test('an admin who asks for a page gets one', async () => {
  await growTo(10);
  expect((await list('?limit=3&after=4')).body.map(({ id }) => id)).toEqual([5, 6, 7]);
  expect((await list('?limit=0')).status).toBe(400);
});

test('a list that the database cuts short is never passed off as whole', async () => {
  await growTo(2 * USERS_BATCH);
  const { users } = identity.context.database;
  const firstBatch = await users.findAll({ limit: USERS_BATCH, raw: true });
  const as = await identity.admin();
  const spy = jest.spyOn(users, 'findAll').mockResolvedValueOnce(firstBatch).mockRejectedValueOnce(new Error('gone'));
  await expect(identity.call('get', '/users', { as })).rejects.toThrow(/aborted|hang up/);
  spy.mockRestore();
});
