import { createSecretKey } from 'node:crypto';
import { Client } from 'pg';
import supertest from 'supertest';
import { predates } from '../../../common/revocations';
import { ENVIRONMENT, javaToken } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity({ DATABASE_POOL_SIZE: '1' });
const MINUTE = 60_000;

const insert = (ids, txid = 'pg_current_xact_id()') => `
  INSERT INTO revocations (subject, user_id, version, revoked_at, expires_at, txid)
  SELECT 'user:' || id, id, 1, now(), now() + interval '1 year', ${txid} FROM ${ids} id`;

async function follow(cursor = '') {
  const pages = [await identity.feed(cursor)];
  while (pages.at(-1).more) pages.push(await identity.feed(pages.at(-1).cursor));
  const entries = pages.flatMap((page) => page.entries);
  return { pages, entries, userIds: entries.map(({ userId }) => userId), cursor: pages.at(-1).cursor };
}

async function entryAfter(action) {
  const { cursor } = await follow();
  await action();
  const { entries } = await follow(cursor);
  expect(entries).toHaveLength(1);
  return entries[0];
}

beforeEach(() => world.sql('DELETE FROM revocations'));

test('only a holder of a signing key may read it, and only on the operations port', async () => {
  await supertest(identity.operationsUrl).get('/revocations').expect(401);
  await identity.askFeed().set('authorization', `Bearer ${ENVIRONMENT.INTERNAL_SECRET}`).expect(401);
  await identity.askFeed('', createSecretKey('another key, also of thirty-two bytes', 'utf8')).expect(401);
  await supertest(identity.url).get('/revocations').set('x-internal-secret', ENVIRONMENT.INTERNAL_SECRET).expect(404);
});

test("a logout is passed on once, by any replica, and covers the person's earlier tokens only", async () => {
  const [person, other] = [await identity.newPerson(), await world.start()];
  const first = await identity.feed();
  await identity.logout(person);
  const second = await other.feed(first.cursor);

  expect(first).toMatchObject({ reset: true, more: false });
  expect(second).toMatchObject({
    reset: false,
    entries: [{ kind: 'user', userId: String(person.id), at: world.clock.now() }],
  });
  expect(predates(person.claims, second.entries[0])).toBe(true);
  expect(predates((await identity.logIn(person)).claims, second.entries[0])).toBe(false);
  expect((await identity.feed(second.cursor)).entries).toEqual([]);
});

test('an ended session is passed on until a minute after its last token has expired', async () => {
  const person = await identity.newPerson();
  const { sid, sub, exp } = person.claims;
  const entry = await entryAfter(() => identity.call('delete', `/sessions/${sid}`, { as: person }));
  expect(entry).toEqual({ kind: 'session', userId: sub, sessionId: sid, until: exp * 1000 + MINUTE });

  world.clock.advance(16 * MINUTE);
  expect((await follow()).entries).toEqual([]);
});

test('a revocation outlasts tokens from before JWT_EXPIRATION was lowered, and those of the Java service', async () => {
  const [long, short] = [
    await world.start({ JWT_EXPIRATION: '86400000' }),
    await world.start({ JWT_EXPIRATION: '5000' }),
  ];
  const early = await long.newPerson();
  await short.logout(early);
  const again = await short.logIn(early);
  expect((await entryAfter(() => short.logout(again))).until).toBeGreaterThan(early.claims.exp * 1000);

  const token = javaToken(await short.newPerson(), world.clock.now());
  expect((await entryAfter(() => short.logout({ token }))).until).toBeGreaterThan(world.clock.now() + 15 * MINUTE);
});

test('after a restore has set a version back, the next revocation still covers the tokens that are about', async () => {
  const person = await identity.newPerson();
  await identity.logout(person);
  const later = await identity.logIn(person);
  await world.sql('UPDATE users SET token_version = 0 WHERE id = $1', [person.id]);
  world.clock.advance(1000);
  expect(predates(later.claims, await entryAfter(() => identity.logout(later)))).toBe(true);
});

test('a transaction that commits late is not missed, and repeats nothing meanwhile', async () => {
  const start = await follow();
  const slow = new Client(world.databaseUrl);
  await slow.connect();
  await slow.query(`BEGIN; ${insert('unnest(ARRAY[9001])')}`);
  await world.sql(insert('unnest(ARRAY[9002])'));
  const before = await follow(start.cursor);
  const meanwhile = await follow(before.cursor);
  await slow.query('COMMIT');
  await slow.end();

  expect([before.userIds, meanwhile.userIds]).toEqual([['9002'], []]);
  expect((await follow(meanwhile.cursor)).userIds).toEqual(['9001']);
});

test('a full copy and a large change come in pages, and what happens between two pages is not lost', async () => {
  const empty = await follow();
  await world.sql(insert('generate_series(200001, 211000)'));
  const change = await follow(empty.cursor);
  expect(change.pages.map(({ reset, entries }) => [reset, entries.length])).toEqual([
    [false, 5000],
    [false, 5000],
    [false, 1000],
  ]);

  const first = await identity.feed();
  await world.sql(insert('unnest(ARRAY[100])'));
  const rest = await follow(first.cursor);
  expect([first, ...rest.pages].map(({ reset }) => reset)).toEqual([true, false, false]);
  expect(new Set([...first.entries, ...rest.entries].map(({ userId }) => userId)).size).toBe(11_000);
  expect((await follow(rest.cursor)).userIds).toEqual(['100']);
});

test("rows restored with another server's transaction ids are in the full copy, and not in every poll", async () => {
  await world.sql(insert('unnest(ARRAY[9003])', "'999999999999'::xid8"));
  const copy = await follow();
  expect([copy.userIds, (await follow(copy.cursor)).userIds]).toEqual([['9003'], []]);
});

test.each([
  [
    'its table was restored',
    'ALTER TABLE revocations RENAME TO old; CREATE TABLE revocations (LIKE old INCLUDING ALL)',
  ],
  ['its rows were restored', 'TRUNCATE revocations'],
])('a cursor is void after %s', async (_, restore) => {
  const { cursor } = await follow();
  await world.sql(`${restore}; ${insert('unnest(ARRAY[9004])', "'3'::xid8")}`);
  expect(await identity.feed(cursor)).toMatchObject({ reset: true, entries: [{ userId: '9004' }] });
});

test.each(['junk', 'e30', '\0'])('the cursor %j starts a full copy', async (cursor) => {
  expect((await identity.feed(cursor)).reset).toBe(true);
});

test('it answers while requests hold the whole pool', async () => {
  await identity.context.database.transaction(() => identity.askFeed().expect(200));
});
