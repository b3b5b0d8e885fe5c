import { createHash } from 'node:crypto';
import bcrypt from 'bcrypt';
import jwt from 'jsonwebtoken';
import { atOnce, cookieOf, ENVIRONMENT, newEmail, outcome, PASSWORD, tally } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity({ BCRYPT_COST: '5', JWT_EXPIRATION: '900000' });

const storedHash = async ({ id }) => (await world.sql('SELECT password FROM users WHERE id = $1', [id]))[0].password;

async function personWithHash(hash) {
  const person = await identity.newPerson();
  await world.sql('UPDATE users SET password = $2 WHERE id = $1', [person.id, hash]);
  return person;
}

afterEach(() => jest.restoreAllMocks());

test('a person logs in and gets a 15-minute HS256 token, with their id as a number and as `sub`', async () => {
  const { id, email } = await identity.newPerson();
  const { body } = await identity.login({ email }).expect(200).expect('cache-control', 'no-store');

  const user = { id, email, role: 'INVITED', name: 'Ana Gómez' };
  expect(body).toEqual({ accessToken: expect.any(String), expiresIn: 900_000, user });
  expect(id).toEqual(expect.any(Number));
  const claims = jwt.verify(body.accessToken, Buffer.from(ENVIRONMENT.JWT_SECRET), { algorithms: ['HS256'] });
  expect(claims).toMatchObject({ sub: String(id), email, role: 'INVITED', name: 'Ana Gómez' });
  expect(claims.exp - claims.iat).toBe(900);
});

test('the refresh token is a UUID in a strict, secure cookie, and only its SHA-256 is stored', async () => {
  const response = await identity.login(await identity.newPerson());
  const token = cookieOf(response);

  expect(token).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
  expect(response.headers['set-cookie']).toEqual([
    `refresh_token=${token}; Max-Age=604800; Path=/; HttpOnly; Secure; SameSite=Strict`,
    expect.stringMatching(/^techcup_device=[\w-]{43}; Max-Age=31536000; Path=\/; HttpOnly; Secure; SameSite=Lax$/),
  ]);
  const stored = JSON.stringify(await world.sql('SELECT * FROM refresh_tokens'));
  expect(stored).toContain(createHash('sha256').update(token).digest('hex'));
  expect(stored + response.text).not.toContain(token);
});

test('the cookie follows COOKIE_SECURE and COOKIE_SAME_SITE', async () => {
  const local = await world.start({ COOKIE_SECURE: 'false', COOKIE_SAME_SITE: 'Lax' });
  const response = await local.login(await identity.newPerson());
  expect(response.headers['set-cookie'][0]).toMatch(/; HttpOnly; SameSite=Lax$/);
});

test('an email works in any case and with spaces around it, outside ASCII too', async () => {
  const { id } = await identity.newPerson({ email: 'Íñigo.Núñez@example.edu' });
  for (const email of ['  íñigo.núñez@EXAMPLE.edu ', 'ÍÑIGO.NÚÑEZ@example.edu'.normalize('NFD')]) {
    expect((await identity.logIn({ email })).id).toBe(id);
  }
});

test('an unknown email and a wrong password get the same answer', async () => {
  const { email } = await identity.newPerson();
  const wrong = await identity.login({ email, password: 'not the password' });
  const unknown = await identity.login({ email: newEmail() });

  expect(outcome(wrong)).toBe('401 invalid_credentials');
  expect(unknown.body).toEqual(wrong.body);
  expect(cookieOf(wrong)).toBeUndefined();
});

test('an unknown email, a weak hash and a broken hash cost as many bcrypt rounds as a wrong password', async () => {
  const people = [
    await identity.newPerson(),
    { email: newEmail() },
    await personWithHash(bcrypt.hashSync(PASSWORD, 4)),
    await personWithHash('not a hash'),
  ];
  const spies = [jest.spyOn(bcrypt, 'hash'), jest.spyOn(bcrypt, 'compare')];
  for (const { email } of people) {
    jest.clearAllMocks();
    await identity.login({ email, password: 'not the password' }).expect(401);
    // bcrypt calls itself once more, with a callback.
    const calls = spies.flatMap((spy) => spy.mock.calls).filter((call) => call.length === 2);
    expect(calls.reduce((rounds, [, salt]) => rounds + 2 ** Number(salt.slice(4, 6)), 0)).toBe(2 ** 5);
  }
});

test('an inactive person learns so only with the right password', async () => {
  const person = await identity.newPerson();
  await identity.setStatus(await identity.admin(), person, 'INACTIVE').expect(200);

  expect(outcome(await identity.login(person))).toBe('403 account_inactive');
  expect(outcome(await identity.login({ ...person, password: 'not the password' }))).toBe('401 invalid_credentials');
});

test('a login whose password is changed while it is being compared gets no session', async () => {
  const person = await identity.newPerson();
  const { compare } = bcrypt;
  const other = await world.start({ BCRYPT_COST: '5' });
  jest.spyOn(bcrypt, 'compare').mockImplementationOnce(async (password, hash) => {
    await other.changePassword(person, { currentPassword: PASSWORD, newPassword: 'another password' }).expect(200);
    return compare(password, hash);
  });
  expect(outcome(await identity.login(person))).toBe('401 invalid_credentials');
});

test('a stale or broken bearer does not get in the way of logging in', async () => {
  await identity.login(await identity.newPerson(), { as: { token: 'left.over.junk' } }).expect(200);
});

test('what follows a 72-byte password, or a NUL, makes it wrong', async () => {
  const password = 'ñ'.repeat(36);
  const { email } = await identity.newPerson({ password });
  await identity.login({ email, password }).expect(200);
  await identity.login({ email, password: `${password}x` }).expect(401);
  await identity.login({ ...(await identity.newPerson()), password: `${PASSWORD}\0${PASSWORD}` }).expect(401);
});

test('ñ is one password whether a device composes it or not', async () => {
  const password = 'contraseña larga';
  const { email } = await identity.newPerson({ password: password.normalize('NFD') });
  await identity.login({ email, password: password.normalize('NFC') }).expect(200);
  await identity.login({ email, password: password.normalize('NFD') }).expect(200);
});

test.each(['NFC', 'NFD'])('an old hash of unnormalised text works when typed as %s, and is replaced', async (form) => {
  const password = 'contraseña larga';
  const person = await personWithHash(bcrypt.hashSync(password.normalize('NFD'), 5));
  await identity.login({ ...person, password: password.normalize(form) }).expect(200);
  expect(bcrypt.compareSync(password.normalize('NFC'), await storedHash(person))).toBe(true);
});

// A vector from Openwall's crypt_blowfish.
test.each(['$2a$', '$2b$', '$2y$'])('a stored %s hash of a short old password works', async (prefix) => {
  const person = await personWithHash(`${prefix}05$CCCCCCCCCCCCCCCCCCCCC.E5YPO9kmyuRGyh0XouQYb4YMJKvyOeW`);
  await identity.login({ ...person, password: 'U*U' }).expect(200);
});

test('a weaker hash is upgraded, also by logins that race, and a stronger one is kept', async () => {
  const weak = await personWithHash(bcrypt.hashSync(PASSWORD, 4));
  expect(tally(await atOnce(8, () => identity.login(weak)))).toEqual({ 200: 8 });
  expect(bcrypt.getRounds(await storedHash(weak))).toBe(5);

  const strong = await personWithHash(bcrypt.hashSync(PASSWORD, 6));
  await identity.login(strong).expect(200);
  expect(bcrypt.getRounds(await storedHash(strong))).toBe(6);
});

test('a password typed into the email box is not written to the audit log', async () => {
  await identity.login({ email: 'MyS3cretPassw0rd' }).expect(401);
  expect(await world.audit('MyS3cretPassw0rd')).toEqual([]);
  expect(await world.audit('(not an email)')).toContainEqual(expect.objectContaining({ action: 'LOGIN_FAILED' }));
});
