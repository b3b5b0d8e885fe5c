import { cookieOf, FRONTEND, outcome, registrationForm, sessionOf } from '../testing/client';
import { useIdentity } from '../testing/replica';
import { hashToken } from '../core/sessions/tokens';

const { world, identity } = useIdentity();

describe('several cookies of one name', () => {
  const refreshWith = (...values) =>
    identity.call('post', '/refresh', {
      headers: { cookie: values.map((value) => `refresh_token=${value}`).join('; ') },
    });
  const CLEARED = expect.stringMatching(/^refresh_token=; Max-Age=0; Path=\/api\/identity\/refresh;/);

  test.each(['other', '', '%', '"x"'])('%j before or after the good one is passed over', async (other) => {
    const first = await refreshWith(other, (await identity.newPerson()).cookie).expect(200);
    await refreshWith(cookieOf(first), other).expect(200);
  });

  test("the Java service's cookie is cleared on its path, and is no replay if it comes again", async () => {
    const person = await identity.newPerson();
    await world.sql(
      "INSERT INTO refresh_tokens (token_hash, user_id, created_at, expires_at, revoked) VALUES ($1, $2, now(), now() + '7 days', false)",
      [hashToken('java'), person.id],
    );
    const adopted = await refreshWith('java').expect(200);
    world.clock.advance(60_000);
    const both = await refreshWith('java', cookieOf(adopted)).expect(200);

    for (const reply of [adopted, both]) expect(reply.headers['set-cookie']).toContainEqual(CLEARED);
    expect((await world.audit(person.email)).map(({ action }) => action)).not.toContain('TOKEN_REUSE');
    expect((await identity.logout(sessionOf(both))).headers['set-cookie']).toContainEqual(CLEARED);
  });

  test("an earlier person's cookie does not swap the one who logged in last", async () => {
    const [earlier, later] = [await identity.newPerson(), await identity.newPerson()];
    expect(sessionOf(await refreshWith(earlier.cookie, later.cookie)).id).toBe(later.id);
  });

  test('junk beside a replayed cookie does not hide the replay', async () => {
    const person = await identity.newPerson();
    const next = sessionOf(await identity.refresh(person));
    world.clock.advance(60_000);
    await refreshWith('junk', person.cookie).expect(401);
    await identity.refresh(next).expect(401);
  });
});

describe('text that is not UTF-8', () => {
  const register = (bytes, type = 'application/json') =>
    identity
      .register()
      .set('content-type', type)
      .serialize((body) => body)
      .send(bytes);
  const form = () => JSON.stringify(registrationForm({ fullName: 'Iñaki Peña', password: 'contraseña larga' }));

  test.each([
    ['Latin-1', () => Buffer.from(form(), 'latin1'), undefined, '400 bad_request'],
    [
      'Latin-1 that says so',
      () => Buffer.from(form(), 'latin1'),
      'application/json; charset=ISO-8859-1',
      '415 unsupported_media_type',
    ],
    ['UTF-16 that does not say so', () => Buffer.from(`\uFEFF${form()}`, 'utf16le'), undefined, '400 bad_request'],
  ])('%s is refused, naming the encoding', async (_, bytes, type, expected) => {
    const reply = await register(bytes(), type);
    expect([outcome(reply), reply.body.error]).toEqual([expected, expect.stringContaining('UTF-8')]);
  });

  test.each([
    ['UTF-8 with a byte-order mark', () => Buffer.from(`\uFEFF${form()}`), undefined],
    ['UTF-16 that says so', () => Buffer.from(form(), 'utf16le'), 'application/json; charset=utf-16le'],
  ])('%s is read rightly', async (_, bytes, type) => {
    expect(sessionOf(await register(bytes(), type)).name).toBe('Iñaki Peña');
  });

  test('a query in Latin-1 is refused, naming the field', async () => {
    const { body } = await identity.call('get', '/audit-logs?email=pe%F1a@x.co', { as: await identity.admin() });
    expect(body.fields).toEqual({ email: 'Must be encoded as UTF-8.' });
  });
});

test('roles, statuses and actions take any letter case, and a wrong one is told the right ones', async () => {
  const [admin, person] = [await identity.admin(), await identity.newPerson({ role: 'player' })];
  expect(person.role).toBe('PLAYER');
  expect((await identity.setRole(admin, person, 'referee')).body.role).toBe('REFEREE');
  expect((await identity.setStatus(admin, person, 'gone')).body.fields).toEqual({
    status: 'Must be one of ACTIVE, INACTIVE.',
  });
  const { body } = await identity.call('get', '/audit-logs?action=role_change', { as: admin });
  expect(body.items).toMatchObject([{ action: 'ROLE_CHANGE' }]);
});

describe('a frontend on another site', () => {
  const warnings = async (settings, headers) => {
    const replica = await world.start({
      FRONTEND_URL: `${FRONTEND},https://cup.vercel.app,https://cup.uni.edu.co`,
      ...settings,
    });
    const person = await replica.newPerson();
    for (let times = 0; times < 2; times++) await replica.login(person, { headers }).expect(200);
    return replica.logs.filter(({ event }) => event === 'cross_site_frontend').map(({ msg }) => msg);
  };

  test.each([
    { origin: 'https://cup.vercel.app', host: 'api.vercel.app' },
    { origin: 'https://cup.uni.edu.co', host: 'api.other.edu.co' },
    { origin: FRONTEND, host: 'localhost', 'sec-fetch-site': 'cross-site' },
  ])('at $origin gets one line that names the setting', async (headers) => {
    expect(await warnings({}, headers)).toEqual([expect.stringContaining('COOKIE_SAME_SITE')]);
  });

  test('gets none once that is set, and nor does one on the same site', async () => {
    expect(await warnings({ COOKIE_SAME_SITE: 'None' }, { origin: 'https://cup.vercel.app' })).toEqual([]);
    expect(await warnings({}, { origin: 'https://cup.uni.edu.co', host: 'api.uni.edu.co' })).toEqual([]);
  });
});
