import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import bcrypt from 'bcrypt';
import jwt from 'jsonwebtoken';
import {
  atOnce,
  ENVIRONMENT,
  FRONTEND,
  javaToken,
  outcome,
  registrationForm,
  sessionOf,
  tally,
} from '../../testing/client';
import { createWorld } from '../../testing/replica';

const ZONE = 'America/Bogota';
const HOUR = 3_600_000;
const PEOPLE = {
  boss: { email: 'boss@x.co', password: 'admin123', role: 'ADMIN' },
  upper: { email: 'Ana@x.co', password: 'upper', role: 'PLAYER' },
  lower: { email: 'ana@x.co', password: 'lower', role: 'INVITED' },
  old: { email: 'old@x.co', password: '1234', role: 'USER', status: null },
  gone: { email: 'gone@x.co', password: 'gone', role: 'USER', status: null, active: false },
  accented: { email: 'Ñandú@x.co', password: 'contraseña', role: 'PLAYER' },
};

let world, identity, before;
const cookies = {};

/** Statements as the Java service sends them: in its own zone, and naming only the columns that it knows. */
const java = {
  run: async (sql) => world.sql(`DO $java$ BEGIN SET LOCAL TIME ZONE '${ZONE}'; ${sql}; END $java$`),
  async addUser(person) {
    const { email, password, role, status = 'ACTIVE', active = true } = person;
    const hash = bcrypt.hashSync(password, bcrypt.genSaltSync(4, 'a'));
    const sql =
      'INSERT INTO users (email, password, role, status, active) VALUES ($1, $2, $3, $4, $5) RETURNING id::int';
    return Object.assign(person, (await world.sql(sql, [email, hash, role, status, active]))[0]);
  },
  async addCookie({ id }, { hoursLeft = 2, revoked = false } = {}) {
    const cookie = randomUUID();
    await java.run(
      `INSERT INTO refresh_tokens (created_at, expires_at, revoked, token_hash, user_id)
       VALUES (localtimestamp - interval '6 days', localtimestamp + interval '${hoursLeft} hours', ${revoked},
         '${createHash('sha256').update(cookie).digest('hex')}', ${id})`,
    );
    return { cookie };
  },
  addAudit: (details) =>
    java.run(
      `INSERT INTO audit_logs (action, details, timestamp) VALUES ('LOGOUT', '${details}', '2024-03-01 08:00'::timestamp)`,
    ),
};

const everyRow = async () => [
  await world.sql('SELECT id, email, password, role, active, users_ms_user_id FROM users ORDER BY id'),
  await world.sql('SELECT id, token_hash, user_id, revoked FROM refresh_tokens ORDER BY id'),
  await world.sql('SELECT id, action, details, ip_address, user_email FROM audit_logs ORDER BY id'),
];

async function auditItems(replica, query) {
  const as = await replica.logIn(PEOPLE.boss);
  return (await replica.call('get', '/audit-logs', { as }).query(query).expect(200)).body.items;
}

beforeAll(async () => {
  world = await createWorld();
  await world.sql(readFileSync(join(__dirname, '../../testing/hibernate.sql'), 'utf8'));
  for (const person of Object.values(PEOPLE)) await java.addUser(person);
  cookies.live = await java.addCookie(PEOPLE.old);
  cookies.expired = await java.addCookie(PEOPLE.old, { hoursLeft: -1 });
  cookies.revoked = await java.addCookie(PEOPLE.old, { revoked: true });
  cookies.ownerless = await java.addCookie({ id: 999 });
  await java.addAudit('before the move');
  await world.sql('INSERT INTO audit_logs DEFAULT VALUES');
  before = await everyRow();
  [identity] = await atOnce(2, () => world.start({ JAVA_TIME_ZONE: ZONE }));
});
afterAll(() => world.close());

test('every row survives, and no admin is added', async () => {
  expect(await everyRow()).toEqual(before);
});

test("each start warns of an admin whose password is still the Java service's", async () => {
  const warnedOf = ({ logs }) => logs.filter(({ event }) => event === 'java_admin_password').map(({ email }) => email);
  expect(warnedOf(identity)).toEqual([PEOPLE.boss.email]);
  const { password } = PEOPLE.boss;
  const change = { currentPassword: password, newPassword: (PEOPLE.boss.password = 'no longer public') };
  await identity.changePassword(await identity.logIn({ ...PEOPLE.boss, password }), change).expect(200);
  expect(warnedOf(await world.start())).toEqual([]);
});

test.each(['HS384', 'HS512'])(
  'a Java access token signed with %s gets 401, and its cookie a new one',
  async (algorithm) => {
    const claims = jwt.decode(javaToken(PEOPLE.upper, world.clock.now()));
    await identity.me({ token: jwt.sign(claims, ENVIRONMENT.JWT_SECRET, { algorithm }) }).expect(401);
    await identity.me(sessionOf(await identity.refresh(await java.addCookie(PEOPLE.upper)))).expect(200);
  },
);

test('old passwords work, short ones too, and the email stands in for the name', async () => {
  for (const { id, email, password } of [PEOPLE.boss, PEOPLE.upper, PEOPLE.lower, PEOPLE.accented]) {
    expect(await identity.logIn({ email, password })).toMatchObject({ id, email, name: email });
  }
  expect((await identity.logIn({ ...PEOPLE.accented, email: 'ñandú@x.co' })).id).toBe(PEOPLE.accented.id);
});

test("emails that differ only in case do not open each other's accounts, and no third can register", async () => {
  await identity.login({ ...PEOPLE.upper, password: PEOPLE.lower.password }).expect(401);
  expect(outcome(await identity.register(registrationForm({ email: 'ANA@x.co' })))).toBe('409 email_taken');
});

test('the role USER reads as INVITED, and a leftover `active` counts where there is no status', async () => {
  const person = await identity.logIn(PEOPLE.old);
  expect(person).toMatchObject({ role: 'INVITED', claims: { role: 'INVITED' } });
  await identity.setRole(person, person, 'PLAYER').expect(200);
  await identity.setRole(person, person, 'CAPTAIN').expect(200);
  await identity.login(PEOPLE.gone).expect(403);
  await identity.setStatus(await identity.logIn(PEOPLE.boss), PEOPLE.gone, 'ACTIVE').expect(200);
});

test('reactivating someone whom the Java service inactivated does not revive their cookie', async () => {
  const person = await java.addUser({ email: 'away@x.co', password: 'away', role: 'PLAYER', status: 'INACTIVE' });
  const cookie = await java.addCookie(person);
  await identity.setStatus(await identity.logIn(PEOPLE.boss), person, 'ACTIVE').expect(200);
  await identity.refresh(cookie).expect(401);
});

test('a role that we do not know grants nothing and can log out; such a status is inactive', async () => {
  const student = await identity.logIn(await java.addUser({ email: 'odd@x.co', password: 'odd', role: 'STUDENT' }));
  expect(student.role).toBe('INVITED');
  await identity.logout(student).expect(204);
  const barred = await java.addUser({ email: 'barred@x.co', password: 'barred', role: 'PLAYER', status: 'inactive' });
  await identity.login(barred).expect(403);
});

test("a cookie with two hours left in the Java service's zone works, from two tabs, as one session", async () => {
  const replies = await atOnce(2, () => identity.refresh(cookies.live, { origin: FRONTEND }));
  expect(tally(replies)).toEqual({ 200: 2 });
  expect(sessionOf(replies[0]).claims.sid).toBe(sessionOf(replies[1]).claims.sid);
});

test.each(['expired', 'revoked', 'ownerless'])('a cookie that is %s gets 401', async (kind) => {
  await identity.refresh(cookies[kind]).expect(401);
});

test('a new account does not inherit a cookie that the Java service left without an owner', async () => {
  world.siblings.faults.create = (_, response) => response.json({ id: 999 });
  expect((await identity.newPerson()).id).toBe(999);
  world.siblings.reset();
  await identity.refresh(cookies.ownerless).expect(401);
});

test('an unused Java cookie is listed as a session, and a logout ends it, like the Java access token', async () => {
  const listed = await java.addCookie(PEOPLE.accented);
  const as = { token: javaToken(PEOPLE.accented, world.clock.now()) };
  const { body } = await identity.call('get', '/sessions', { as });
  expect(body).toContainEqual(expect.objectContaining({ ipAddress: null, current: false }));

  const unseen = await java.addCookie(PEOPLE.accented);
  await identity.logout(as).expect(204);
  for (const dead of [identity.refresh(listed), identity.refresh(unseen), identity.me(as)]) await dead.expect(401);
});

test('old audit rows keep their moment, and an empty one comes last', async () => {
  expect((await auditItems(identity, { limit: 500 })).slice(-2)).toMatchObject([
    { details: 'before the move', timestamp: '2024-03-01T13:00:00.000Z' },
    { action: null, userEmail: null, details: null, ipAddress: null, timestamp: null },
  ]);
});

test("new people can register, and the Java service's inserts still succeed", async () => {
  await identity.newPerson();
  const late = await java.addUser({ email: 'Late@x.co', password: 'late', role: 'REFEREE' });
  await java.addAudit('side by side');

  await identity.login({ ...late, email: 'late@x.co' }).expect(200);
  await identity.refresh(await java.addCookie(late)).expect(200);
});

test('going back as the manual says, and coming forward again, shifts no time and revives no session', async () => {
  const [kept, loggedOut] = [await identity.logIn(PEOPLE.upper), await identity.logIn(PEOPLE.lower)];
  const manual = readFileSync(join(__dirname, '../../../docs/java-cutover.md'), 'utf8');
  await world.sql(/```sql\n([^`]+)```/.exec(manual)[1]);

  const times = await world.sql("SELECT timestamp::text FROM audit_logs WHERE details = 'before the move'");
  expect(times).toEqual([{ timestamp: '2024-03-01 08:00:00' }]);
  await java.addAudit('while back');
  await java.run(`UPDATE refresh_tokens SET revoked = true WHERE user_id = ${loggedOut.id}`);
  const issuedWhileBack = await java.addCookie(PEOPLE.boss);

  const forward = await world.start({ JAVA_TIME_ZONE: ZONE });
  const sameMoment = await auditItems(forward, { from: '2024-03-01T13:00:00Z', to: '2024-03-01T13:00:00Z' });
  expect(sameMoment.map(({ details }) => details)).toEqual(expect.arrayContaining(['before the move', 'while back']));
  await forward.refresh(issuedWhileBack).expect(200);
  await forward.refresh(loggedOut).expect(401);
  world.clock.advance(7 * 24 * HOUR - HOUR);
  await forward.refresh(kept).expect(200);
});
