import { randomUUID } from 'node:crypto';
import jwt from 'jsonwebtoken';
import { atOnce, ENVIRONMENT, javaToken, outcome, PASSWORD, sessionOf } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();
const CHANGE = { currentPassword: PASSWORD, newPassword: 'another password' };

describe('a bearer', () => {
  test.each(['/me', '/validate'])('gets the person from %s, at the top and under `user`', async (path) => {
    const person = await identity.newPerson();
    const user = { id: person.id, email: person.email, role: 'INVITED', name: 'Ana Gómez' };
    await identity.call('get', path, { as: person }).expect(200, { ...user, user });
  });

  test('with only the six claims is valid, and its role is not believed', async () => {
    const person = await identity.newPerson();
    const as = { token: javaToken({ ...person, role: 'ADMIN' }, world.clock.now()) };
    expect((await identity.me(as)).body.role).toBe('INVITED');
    await identity.call('get', '/users', { as }).expect(403);
  });

  test('expires after 15 minutes', async () => {
    const person = await identity.newPerson();
    world.clock.advance(900_000);
    expect(outcome(await identity.me(person))).toBe('401 token_expired');
  });

  test('that we did not sign, or that names nobody, gets 401', async () => {
    const { claims, ...person } = await identity.newPerson();
    const stranger = await identity.newPerson();
    const signed = (overrides) => javaToken(person, world.clock.now(), overrides);
    for (const token of [
      jwt.sign(claims, 'another key, also of thirty-two bytes'),
      jwt.sign(claims, ENVIRONMENT.JWT_SECRET, { algorithm: 'HS512' }),
      jwt.sign(claims, '', { algorithm: 'none' }),
      signed({ sub: '987654321' }),
      signed({ sub: '9999999999999999999' }),
      signed({ sid: 'not a uuid' }),
      signed({ sid: stranger.claims.sid }),
    ]) {
      await identity.me({ token }).expect(401);
    }
  });

  test('cannot be replaced by the internal secret and X-User headers', async () => {
    const headers = { 'x-user-id': '1', 'x-user-role': 'ADMIN' };
    expect(outcome(await identity.call('get', '/users', { headers }))).toBe('401 missing_token');
  });
});

describe.each([
  ['a logout', 'LOGOUT', ({ person }) => identity.logout(person).expect(204)],
  ['a password change', 'PASSWORD_CHANGE', ({ person }) => identity.changePassword(person, CHANGE).expect(200)],
  [
    "an admin's ending of the sessions",
    'SESSION_REVOKED',
    ({ person, admin }) => identity.call('delete', `/users/${person.id}/sessions`, { as: admin }).expect(204),
  ],
  [
    'an inactivation',
    'STATUS_CHANGE',
    ({ person, admin }) => identity.setStatus(admin, person, 'INACTIVE').expect(200),
  ],
])('after %s', (_, action, end) => {
  test("all of the person's tokens are dead at once, nobody else's are, and there is one audit row", async () => {
    const [person, bystander, admin] = [await identity.newPerson(), await identity.newPerson(), await identity.admin()];
    const elsewhere = await identity.logIn(person);
    const fromJava = { token: javaToken(person, world.clock.now()) };
    const [{ last }] = await world.sql('SELECT max(id) AS last FROM audit_logs');

    await end({ person, admin });

    expect(await world.sql('SELECT action FROM audit_logs WHERE id > $1', [last])).toEqual([{ action }]);
    await identity.setStatus(admin, person, 'ACTIVE').expect(200);
    for (const session of [person, elsewhere, fromJava])
      expect(outcome(await identity.me(session))).toBe('401 token_revoked');
    for (const session of [person, elsewhere]) await identity.refresh(session).expect(401);
    await identity.me(bystander).expect(200);
    await identity.refresh(bystander).expect(200);
  });
});

describe('logging out', () => {
  test.each([{}, { 'content-type': 'application/json' }])(
    'needs no body with %j, and clears the cookie',
    async (headers) => {
      const response = await identity.call('post', '/logout', { as: await identity.newPerson(), headers }).expect(204);
      expect(response.headers['set-cookie'][0]).toMatch(/^refresh_token=; Max-Age=0; Path=\/; HttpOnly/);
    },
  );

  test('needs a bearer', async () => {
    await identity.call('post', '/logout').expect(401);
  });

  test('lets the person log in again in the very same millisecond, time after time', async () => {
    let session = await identity.newPerson();
    for (let round = 0; round < 3; round++) {
      await identity.logout(session).expect(204);
      await identity.me(session).expect(401);
      session = await identity.logIn(session);
    }
    await identity.me(session).expect(200);
  });
});

describe('the list of sessions', () => {
  const list = async (as) => (await identity.call('get', '/sessions', { as }).expect(200)).body;
  const end = (as, id) => identity.call('delete', `/sessions/${id}`, { as });

  test('shows each login once, with its device, its last use and which one is asking', async () => {
    const laptop = await identity.newPerson();
    const createdAt = new Date(world.clock.now()).toISOString();
    const phone = await identity.logIn(laptop);
    const lastUsedAt = new Date(world.clock.advance(5000)).toISOString();
    await identity
      .refresh(phone, { 'user-agent': 'P'.repeat(300), 'x-techcup-client-address': '192.0.2.7' })
      .expect(200);

    expect(await list(laptop)).toEqual([
      {
        id: phone.claims.sid,
        createdAt,
        lastUsedAt,
        ipAddress: '192.0.2.7',
        userAgent: 'P'.repeat(255),
        current: false,
      },
      expect.objectContaining({ id: laptop.claims.sid, lastUsedAt: createdAt, current: true }),
    ]);
  });

  test('leaves out a session that has expired', async () => {
    const old = await identity.newPerson();
    world.clock.advance(7 * 86_400_000);
    expect(await list(await identity.logIn(old))).toMatchObject([{ current: true }]);
  });

  test('lets a person end one, whose tokens alone die', async () => {
    const laptop = await identity.newPerson();
    const phone = await identity.logIn(laptop);
    await end(laptop, phone.claims.sid).expect(204);

    await identity.me(phone).expect(401);
    await identity.refresh(phone).expect(401);
    expect(await list(laptop)).toMatchObject([{ id: laptop.claims.sid }]);
    await end(laptop, phone.claims.sid).expect(404);
  });

  test("gives 404 for another person's session, as for none", async () => {
    const [person, other] = [await identity.newPerson(), await identity.newPerson()];
    for (const id of [other.claims.sid, randomUUID(), '7', '%00']) {
      expect(outcome(await end(person, id))).toBe('404 session_not_found');
    }
    await identity.me(other).expect(200);
  });
});

describe('changing the password', () => {
  test('gives a session that works, and only the new password logs in', async () => {
    const person = await identity.newPerson();
    const renewed = sessionOf(await identity.changePassword(person, CHANGE));

    await identity.me(renewed).expect(200);
    await identity.refresh(renewed).expect(200);
    await identity.login(person).expect(401);
    await identity.login({ ...person, password: CHANGE.newPassword }).expect(200);
  });

  test('with the wrong current one gets 403, so that the frontend logs nobody out', async () => {
    const person = await identity.newPerson();
    const response = await identity.changePassword(person, { ...CHANGE, currentPassword: 'not the password' });
    expect(outcome(response)).toBe('403 wrong_password');
    await identity.me(person).expect(200);
  });

  test.each(['short', 'ñ'.repeat(37), 'with a \0 in it'])('to %j gets 400', async (newPassword) => {
    const { body } = await identity.changePassword(await identity.newPerson(), { ...CHANGE, newPassword }).expect(400);
    expect(Object.keys(body.fields)).toEqual(['newPassword']);
  });

  test('twice at once has one winner', async () => {
    const person = await identity.newPerson();
    const replies = await atOnce(4, (index) =>
      identity.changePassword(person, { ...CHANGE, newPassword: `password ${index}` }),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401, 401]);
    await identity.login({ ...person, password: `password ${replies.findIndex(({ ok }) => ok)}` }).expect(200);
  });

  test('leaves no session to the logins with the old one that race it', async () => {
    const person = await identity.newPerson();
    const logins = atOnce(20, () => identity.login(person));
    await identity.changePassword(person, CHANGE).expect(200);
    await logins;
    expect(await world.sql('SELECT id FROM sessions WHERE user_id = $1', [person.id])).toHaveLength(1);
  });
});
