import { newEmail, PASSWORD } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();

let admin;
beforeAll(async () => (admin = await identity.admin()));

const ask = (query) => identity.call('get', '/audit-logs', { as: admin }).query(query);
const search = async (query) => (await ask(query).expect(200)).body;
const actions = async (query) => (await search(query)).items.map(({ action }) => action);

test("an admin reads a person's history, newest first, by action and by time", async () => {
  const person = await identity.newPerson();
  const { email } = person;
  const from = new Date(world.clock.advance(1000)).toISOString();
  await identity.login({ email, password: 'a wrong guess' }, { address: '192.0.2.7' });
  const to = new Date(world.clock.advance(1000)).toISOString();
  await identity.logIn(person);
  world.clock.advance(1000);
  await identity.logout(person);

  expect(await actions({ email: email.toUpperCase() })).toEqual(['LOGOUT', 'LOGIN', 'LOGIN_FAILED', 'REGISTER']);
  expect(await actions({ email, from, to })).toEqual(['LOGIN', 'LOGIN_FAILED']);
  const item = { action: 'LOGIN_FAILED', userEmail: email, ipAddress: '192.0.2.7', timestamp: from };
  expect(await search({ email, action: 'LOGIN_FAILED' })).toEqual({
    items: [{ ...item, id: expect.any(Number), details: 'Wrong password at login' }],
    next: null,
  });
  expect(JSON.stringify(await search({}))).not.toMatch(new RegExp(`${PASSWORD}|a wrong guess|${person.cookie}`));
});

test("without the gateway's header the address is the socket's, never X-Forwarded-For", async () => {
  const email = newEmail();
  await identity.login({ email }, { address: 'junk', headers: { 'x-forwarded-for': '192.0.2.9' } });
  expect(await world.audit(email)).toMatchObject([{ action: 'LOGIN_FAILED', ip_address: '127.0.0.1' }]);
});

test.each([1, 2, 3, 7])(
  'pages of %i give each row once, through equal, microsecond and missing times',
  async (limit) => {
    const email = newEmail();
    const times = ['00.000002', null, '00.000001', '00.000001', null, '00.000003', null];
    const rows = await world.sql(
      `INSERT INTO audit_logs (user_email, timestamp)
     SELECT $1, ('2020-01-01 00:00:' || time || 'Z')::timestamptz FROM unnest($2::text[]) time RETURNING id::int`,
      [email, times],
    );
    const seen = [];
    for (let cursor; cursor !== null;) {
      const page = await search({ email, limit, cursor });
      seen.push(...page.items.map(({ id }) => id));
      await identity.login({ email });
      cursor = page.next;
    }
    expect(seen).toEqual([5, 0, 3, 2, 6, 4, 1].map((index) => rows[index].id));
  },
);

test.each([
  { action: 'DANCE' },
  { email: 'nul\0' },
  { email: ['one', 'two'] },
  { from: 'yesterday' },
  { to: '2001-02-30T00:00:00Z' },
  { from: '2016-12-31T23:59:60Z' },
  { limit: 0 },
  { limit: 501 },
  { limit: '1e999' },
  { cursor: '9'.repeat(20) },
  { cursor: "1' OR 1=1" },
])('%j gets 400 that names the parameter', async (query) => {
  expect(Object.keys((await ask(query).expect(400)).body.fields)).toEqual(Object.keys(query));
});

test('the earliest and latest times that can be written are searched, not failed on', async () => {
  expect(await actions({ from: '0000-01-01T00:00:00+14:00', to: '9999-12-31T23:59:59-12:00', limit: 1 })).toHaveLength(
    1,
  );
});

test('an event about the longest email still fits its row', async () => {
  const person = await identity.newPerson({ email: `${'ñ'.repeat(242)}@example.edu` });
  await identity.setRole(admin, person, 'REFEREE').expect(200);
});

test.each(["UPDATE audit_logs SET details = ''", 'DELETE FROM audit_logs', 'TRUNCATE audit_logs'])(
  'the database refuses %s',
  async (statement) => {
    await expect(world.sql(statement)).rejects.toThrow('append-only');
  },
);

test('a change whose audit row cannot be written does not happen', async () => {
  const person = await identity.newPerson();
  await world.sql(`ALTER TABLE audit_logs ADD CHECK (user_email <> '${person.email}') NOT VALID`);
  await identity.setRole(person, person, 'PLAYER').expect(500);
  await identity.logout(person).expect(500);
  world.violations.length = 0;
  expect((await identity.me(person)).body.role).toBe('INVITED');
});
