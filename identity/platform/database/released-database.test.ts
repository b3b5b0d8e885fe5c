import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { outcome, PASSWORD, ADMIN } from '../../testing/client';
import { createWorld } from '../../testing/replica';

// Commit 76e69ce served these people and was killed during a registration. dump.sql is pg_dump's copy of its database,
// and statements.sql is what PostgreSQL logged from it.
const fixture = (name) => readFileSync(join(__dirname, '../../testing/released', name), 'utf8');
const { madeAt, live, rotated, revoked, throttled, unfinished } = JSON.parse(fixture('people.json'));

let world, identity, before, after;

async function everyRow(tables) {
  const rows = {};
  for (const { name, columns } of tables) rows[name] = await world.sql(`SELECT ${columns} FROM ${name} ORDER BY 1, 2`);
  return rows;
}

beforeAll(async () => {
  world = await createWorld();
  world.clock.advance(Date.parse(madeAt) - world.clock.now());
  await world.sql(fixture('dump.sql'));
  const tables = await world.sql(
    `SELECT table_name AS name, string_agg(column_name, ', ' ORDER BY ordinal_position) AS columns
     FROM information_schema.columns WHERE table_schema = 'public' AND table_name <> 'identity_migrations'
     GROUP BY 1 HAVING count(*) > 1`,
  );
  before = await everyRow(tables);
  identity = await world.start();
  after = await everyRow(tables);
});
afterAll(() => world.close());

test('every row survives the migrations', () => {
  expect(before.users).toHaveLength(10);
  expect(after).toEqual(before);
});

test('the audit log reads whole', async () => {
  const { body } = await identity.call('get', '/audit-logs?limit=500', { as: live[0] }).expect(200);
  expect(body.items.reverse()).toMatchObject(
    before.audit_logs.map((row) => ({
      action: row.action,
      userEmail: row.user_email,
      details: row.details,
      timestamp: row.timestamp.toISOString(),
    })),
  );
});

test.each(live)('$email keeps their id, role, token, cookie and password', async ({ token, cookie, ...person }) => {
  expect((await identity.me({ token }).expect(200)).body).toMatchObject(person);
  expect((await identity.refresh({ cookie }).expect(200)).body.user).toEqual(person);
  const password = person.role === 'ADMIN' ? ADMIN.password : PASSWORD;
  expect(await identity.logIn({ ...person, password })).toMatchObject(person);
});

test.each(revoked)('what was revoked for $email stays so, and the gateway hears of it', async (person) => {
  await identity.me(person).expect(401);
  await identity.refresh(person).expect(401);
  expect((await identity.feed()).entries).toContainEqual(expect.objectContaining({ userId: String(person.id) }));
});

test('wrong passwords still count', async () => {
  expect(outcome(await identity.login(throttled, throttled))).toBe('429 too_many_attempts');
});

test('the unfinished registration can be sent again, and a rotated cookie is still known for one', async () => {
  world.siblings.profiles.push(unfinished.profile);
  world.clock.advance(60_000);
  const { body } = await identity.register(unfinished.form).expect(201);
  expect(world.siblings.profilesOf(unfinished.form.email)).toMatchObject([{ id: body.user.id }]);

  await identity.refresh(rotated).expect(401);
  expect((await world.audit(rotated.email)).at(-1).action).toBe('TOKEN_REUSE');
});

test("the released version's statements still fit the schema, and it knows every column that needs a value", async () => {
  const statements = fixture('statements.sql').trim().split(/;$/m).slice(0, -1);
  expect(statements.length).toBeGreaterThan(40);
  await world.sql(statements.map((sql, index) => `PREPARE released_${index} AS ${sql}`).join(';'));

  const needed = await world.sql(
    `SELECT table_name AS table, column_name AS column FROM information_schema.columns
     WHERE table_schema = 'public' AND is_nullable = 'NO' AND column_default IS NULL AND is_generated = 'NEVER'`,
  );
  expect(needed.filter(({ table, column }) => before[table]?.some((row) => !(column in row)))).toEqual([]);

  const insertUser = statements.find((sql) => sql.includes('INSERT INTO "users"'));
  const [{ id }] = await world.sql(insertUser, ['late@x.co', 'hash', 'Late', 'PLAYER', 'ACTIVE', 11]);
  expect(id).toBe('1000000000');
  const insertAudit = statements.find((sql) => sql.includes('INSERT INTO "audit_logs"'));
  expect(await world.sql(insertAudit, ['LOGIN', 'late@x.co', '', '192.0.2.1', new Date()])).toHaveLength(1);
});
