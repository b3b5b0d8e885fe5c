import { newEmail, PASSWORD } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity({ TZ: 'America/Bogota', PUBLIC_URL: 'https://cup.example.edu' });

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
    items: [
      { ...item, id: expect.any(Number), actorId: person.id, targetId: null, details: 'Wrong password at login' },
    ],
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
  { from: '31/03/2026' },
  { from: '2026' },
  { from: '' },
  { to: '2026-02-30' },
  { to: '2026-13-01' },
  { to: '2026-03-31T18:30:00' },
  { to: '2026-03-31T24:00:00Z' },
  { userId: 'me' },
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

test.each([
  ['en', /date such as 2026-03-31/, /"next" from the previous page/],
  ['es', /fecha como 2026-03-31/, /"next" de la página anterior/],
])('a refusal in %s shows the accepted form', async (language, from, cursor) => {
  const { body } = await ask({ from: 'yesterday', cursor: 'x' }).set('accept-language', language);
  expect(body.fields).toEqual({ from: expect.stringMatching(from), cursor: expect.stringMatching(cursor) });
});

test('a plain date is that whole day in the zone of TZ', async () => {
  const email = newEmail();
  await world.sql(
    'INSERT INTO audit_logs (user_email, action, timestamp) SELECT $1, * FROM unnest($2::text[], $3::timestamptz[])',
    [
      email,
      ['before', 'first', 'last', 'after'],
      ['2020-05-01 04:59:59.999999Z', '2020-05-01 05:00Z', '2020-05-02 04:59:59.999999Z', '2020-05-02 05:00Z'],
    ],
  );
  expect(await actions({ email, from: '2020-05-01', to: '2020-05-01' })).toEqual(['last', 'first']);
  expect(await actions({ email, from: '0000-01-01', to: '9999-12-31' })).toHaveLength(4);
});

describe("a person's history", () => {
  test('has what they did, what was done to them, and their invitation, each once on pages of any size', async () => {
    const email = newEmail();
    await identity.call('post', '/invitations', { as: admin, body: { email, role: 'REFEREE' } }).expect(201);
    const person = await identity.newPerson({ email: email.toUpperCase() });
    await identity.setRole(person, person, 'PLAYER').expect(200);
    await identity.setRole(admin, person, 'REFEREE').expect(200);
    await identity.newPerson();

    const { items } = await search({ userId: person.id });
    expect(items.map(({ action, actorId, targetId }) => [action, actorId, targetId])).toEqual([
      ['ROLE_CHANGE', admin.id, person.id],
      ['ROLE_CHANGE', person.id, person.id],
      ['REGISTER', person.id, null],
      ['INVITATION_SENT', admin.id, null],
    ]);
    const { next } = await search({ userId: person.id, limit: 2 });
    expect(await search({ userId: person.id, limit: 2, cursor: next })).toEqual({ items: items.slice(2), next: null });
    expect(await actions({ userId: person.id, action: 'REGISTER' })).toEqual(['REGISTER']);
  });

  test("has the rows that name them only in words, and not a look-alike's", async () => {
    const { id, email } = await identity.newPerson();
    await world.sql("INSERT INTO users (email, password, role) VALUES (upper($1), 'x', 'USER')", [email]);
    const rows = [
      ['own', email, 'Logged in'],
      ['target', admin.email, `INVITED to PLAYER for user ${id} (${email})`],
      ['sessions', admin.email, `All sessions of user ${id} (${email})`],
      ['longer id', admin.email, `INACTIVE for user ${id}000 (other@example.edu)`],
      ['too long an id', admin.email, `INACTIVE for user ${'9'.repeat(30)} (other@example.edu)`],
      ['look-alike', email.toUpperCase(), 'Logged in'],
    ];
    for (const row of rows)
      await world.sql('INSERT INTO audit_logs (action, user_email, details, timestamp) VALUES ($1, $2, $3, NULL)', row);
    expect(await actions({ userId: id })).toEqual(['REGISTER', 'sessions', 'target', 'own']);
  });

  test('is empty for an id that nobody has had', async () => {
    expect(await search({ userId: 987_654 })).toEqual({ items: [], next: null });
  });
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
