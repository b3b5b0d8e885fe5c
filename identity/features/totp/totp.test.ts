import { atOnce, newEmail, outcome, PASSWORD, sessionOf, tally } from '../../testing/client';
import { enrol, nextCode } from '../../testing/codes';
import { tokenOf, useReplicasWithMail } from '../../testing/mail';

const { world, identity, second, inbox } = useReplicasWithMail({ MFA_REQUIRED_ROLES: 'referee' });

const enrolled = async (password = PASSWORD) =>
  enrol(world, identity, await identity.newPerson({ password }), password);
const post = (path, as, body, replica = identity) => replica.call('post', `/factors/totp${path}`, { as, body });
const sessionsOf = ({ id }) => world.sql('SELECT method FROM sessions WHERE user_id = $1 ORDER BY created_at', [id]);

test('with TOTP, the password alone or with a wrong code gives no session and no cookie', async () => {
  const person = await enrolled();
  for (const [code, expected] of [
    [undefined, '403 code_required'],
    ['12345', '403 invalid_code'],
    [person.firstCode, '403 invalid_code'],
  ]) {
    const reply = await identity.login({ ...person, code });
    expect([outcome(reply), reply.headers['set-cookie']]).toEqual([expected, undefined]);
  }
  expect(outcome(await identity.login({ ...person, password: 'wrong', code: nextCode(world, person) }))).toBe(
    '401 invalid_credentials',
  );
  await identity.login({ ...person, code: nextCode(world, person) }).expect(200);
  expect(await sessionsOf(person)).toEqual([{ method: 'registration+totp' }, { method: 'password+totp' }]);
  expect((await world.audit(person.email)).at(-1).details).toBe('Logged in with password+totp');
});

test('enrolling needs the password, counts only once confirmed, ends the other sessions and tells the owner', async () => {
  const person = await identity.newPerson();
  expect(outcome(await post('', person, { password: 'a wrong guess' }))).toBe('403 wrong_password');
  expect(outcome(await post('/confirm', person, { code: '123456' }))).toBe('403 invalid_code');
  const { body } = await post('', person, { password: PASSWORD }).expect(201);
  expect(body.uri).toMatch(new RegExp(`^otpauth://totp/TechCup:.*secret=${body.secret}`));
  const elsewhere = await identity.logIn(person);

  const { recoveryCodes, secret } = await enrol(world, identity, person);
  await identity.me(person).expect(200);
  await identity.me(elsewhere).expect(401);
  await identity.refresh(elsewhere).expect(401);
  await inbox.next(person.email, /ways of signing in/);
  const stored = JSON.stringify(await world.sql('SELECT * FROM users'));
  for (const text of [secret, recoveryCodes[0], recoveryCodes[0].replaceAll('-', '')])
    expect(stored).not.toContain(text);
});

test.each([
  ['a code', (person) => nextCode(world, person), 'password+totp'],
  [
    'a recovery code, however it is typed',
    (person) => person.recoveryCodes[3].toUpperCase().replaceAll('-', ' '),
    'password+recovery-code',
  ],
])('%s works once, also when sent at once to two replicas', async (_, codeOf, method) => {
  const person = await enrolled();
  const code = codeOf(person);
  const replies = await atOnce(6, (index) => [identity, second][index % 2].login({ ...person, code }));
  expect(tally(replies)).toEqual({ 200: 1, '403 invalid_code': 5 });
  expect(new Set(person.recoveryCodes).size).toBe(10);
  expect(await sessionsOf(person)).toContainEqual({ method });
});

test.each([
  ['an ordinary password', PASSWORD],
  ['a password of 72 bytes', 'ñ'.repeat(36)],
  ['a password that ends in six digits', 'my pin is 123456'],
])("the frontend's password field takes the code after %s", async (_, password) => {
  const person = await enrolled(password);
  expect(outcome(await identity.login({ ...person, password }))).toBe('403 code_required');
  await identity.login({ ...person, password: password + nextCode(world, person) }).expect(200);
  await identity.login({ ...person, password, code: nextCode(world, person) }).expect(200);
});

test('without TOTP, digits after the password are a wrong password', async () => {
  await identity.login({ ...(await identity.newPerson()), password: `${PASSWORD}123456` }).expect(401);
});

test("wrong codes from many addresses count for the account, but spare the owner's browser", async () => {
  const person = await enrolled();
  const [, device] = (await identity.login({ ...person, code: nextCode(world, person) })).headers['set-cookie'];
  const replies = await atOnce(14, (index) => [identity, second][index % 2].login({ ...person, code: 'wrong' }));
  expect(tally(replies)).toEqual({ '403 invalid_code': 10, '429 too_many_attempts': 4 });

  const code = nextCode(world, person);
  await identity.login({ ...person, code }).expect(429);
  await identity.login({ ...person, code }, { headers: { cookie: device.split(';')[0] } }).expect(200);
});

test('the owner turns it off with the password, and an admin clears it and ends the sessions', async () => {
  const [owner, unlucky] = [await enrolled(), await enrolled()];
  await post('/remove', owner, { password: 'a wrong guess' }).expect(403);
  await post('/remove', owner, { password: PASSWORD }).expect(204);
  await identity.call('delete', `/users/${unlucky.id}/factors`, { as: owner }).expect(403);
  await identity.call('delete', `/users/${unlucky.id}/factors`, { as: await identity.admin() }).expect(204);
  await identity.refresh(unlucky).expect(401);
  for (const person of [owner, unlucky]) await identity.login(person).expect(200);
});

test('a session that an earlier release started with the password alone stops working', async () => {
  const person = await enrolled();
  await world.sql('UPDATE sessions SET method = NULL WHERE user_id = $1', [person.id]);
  await identity.me(person).expect(401);
  await identity.refresh(person).expect(401);
});

test('a secret that was offered under the old password cannot be confirmed under the new one', async () => {
  const person = await identity.newPerson();
  const { body: offer } = await post('', person, { password: PASSWORD });
  const renewed = sessionOf(
    await identity.changePassword(person, { currentPassword: PASSWORD, newPassword: PASSWORD }),
  );
  expect(outcome(await post('/confirm', renewed, { code: nextCode(world, offer) }))).toBe('403 invalid_code');
});

test('without DATA_KEY it names the setting, and lets nobody past their factor', async () => {
  const [person, replica] = [await enrolled(), await world.start()];
  expect((await post('', person, { password: PASSWORD }, replica)).body.error).toContain('DATA_KEY');
  await replica.login({ ...person, code: nextCode(world, person) }).expect(503);
  await replica.login({ ...person, code: person.recoveryCodes[0] }).expect(200);
});

describe('a role that needs a factor', () => {
  test('gets no session by an earlier login, a new one or an invitation', async () => {
    const [admin, person, email] = [await identity.admin(), await identity.newPerson(), newEmail()];
    await identity.setRole(admin, person, 'REFEREE');
    await identity.refresh(person).expect(401);
    const { link } = (await identity.invite(admin, { email, role: 'REFEREE' })).body;
    for (const reply of [
      await identity.login(person),
      await identity.accept(tokenOf(link)),
      await identity.login({ email }),
    ]) {
      expect(reply.body).toMatchObject({ code: 'factor_required', error: expect.stringContaining('/identity/login') });
      expect(reply.headers['set-cookie']).toBeUndefined();
    }
  });

  test('keeps a session that has passed one, and cannot drop it', async () => {
    const person = await enrolled();
    await identity.setRole(await identity.admin(), person, 'REFEREE');
    const referee = sessionOf(await identity.refresh(person));
    expect(outcome(await post('/remove', referee, { password: PASSWORD }))).toBe('403 factor_required');
  });
});
