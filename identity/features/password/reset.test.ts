import { atOnce, newAddress, newEmail, outcome, PASSWORD, tally } from '../../testing/client';
import { enrol } from '../../testing/codes';
import { PUBLIC_URL, tokenOf, useReplicasWithMail } from '../../testing/mail';

const { world, identity, second, inbox } = useReplicasWithMail();
const NEW = 'a brand new password';

async function mailedToken(person, options = {}) {
  await identity.forgot(person, options).expect(202);
  return (await inbox.next(person.email, /Reset/)).token;
}
const makeLink = (as, { id }, replica = identity) => replica.call('post', `/users/${id}/password-reset`, { as });
const handedToken = async (as, person) => tokenOf((await makeLink(as, person).expect(201)).body.link);

test('someone who forgot their password sets a new one, and every session and other link ends', async () => {
  const person = await identity.newPerson({ role: 'PLAYER' });
  const [token, other] = [await mailedToken(person), await mailedToken(person)];
  expect(JSON.stringify(await world.sql('SELECT * FROM links, outbox'))).not.toContain(token);

  const reply = await second.reset(token, NEW).expect(204);
  expect(reply.headers['set-cookie']).toEqual([expect.stringMatching(/^techcup_device=/)]);
  await identity.me(person).expect(401);
  await identity.refresh(person).expect(401);
  await identity.login(person).expect(401);
  expect((await identity.logIn({ ...person, password: NEW })).role).toBe('PLAYER');
  for (const dead of [token, other, 'unknown'])
    expect(outcome(await identity.reset(dead, NEW))).toBe('400 invalid_link');
  expect((await inbox.next(person.email, /was changed/)).token).toBeUndefined();
  expect((await world.audit(person.email)).map(({ action }) => action)).toEqual(
    expect.arrayContaining(['PASSWORD_RESET_REQUESTED', 'PASSWORD_RESET']),
  );
});

test('an unknown, an inactive and a malformed address get the same answer and no mail', async () => {
  const inactive = await identity.newPerson();
  await identity.setStatus(await identity.admin(), inactive, 'INACTIVE');
  for (const email of [newEmail(), inactive.email, 'my password']) {
    await identity.forgot({ email }).expect(202, '');
    await world.allSent();
    expect(inbox.to(email, /Reset/)).toEqual([]);
  }
  expect(await world.audit('my password')).toEqual([]);
});

test("the mail is in the person's language, as text and HTML, and no header of the request changes its link", async () => {
  const person = await identity.newPerson();
  const headers = { 'accept-language': 'es-CO', host: 'evil.example', 'x-forwarded-host': 'evil.example' };
  await identity.forgot({ email: person.email.toUpperCase() }, { headers });
  const { text, html, token } = await inbox.next(person.email, /Restablece tu contraseña/);
  for (const part of [text, html]) expect(part).toContain(`${PUBLIC_URL}/identity/reset?token=${token}`);
});

test('one token sent ten times at once works once, and a weak password does not use it up', async () => {
  const token = await mailedToken(await identity.newPerson());
  expect((await identity.reset(token, 'ñ'.repeat(40))).body.fields).toEqual({
    newPassword: 'Must have at most 72 bytes.',
  });
  const replies = await atOnce(10, (index) => [identity, second][index % 2].reset(token, NEW));
  expect(tally(replies)).toEqual({ 204: 1, '400 invalid_link': 9 });
});

test('a token of another purpose resets nothing', async () => {
  const { email } = await identity.newPerson();
  expect(outcome(await identity.reset((await inbox.next(email, /Confirm/)).token, NEW))).toBe('400 invalid_link');
});

test.each([
  ['an hour', () => world.clock.advance(3_600_000)],
  ['a password change', (person) => identity.changePassword(person, { currentPassword: PASSWORD, newPassword: NEW })],
  [
    'an inactivation, even if undone',
    async (person) => {
      for (const status of ['INACTIVE', 'ACTIVE']) await identity.setStatus(await identity.admin(), person, status);
    },
  ],
])('a link is dead after %s', async (_, happen) => {
  const person = await identity.newPerson();
  const token = await mailedToken(person);
  await happen(person);
  expect(outcome(await identity.reset(token, NEW))).toBe('400 invalid_link');
});

test('a flood of requests for one email sends a few mails, and the owner still gets one', async () => {
  const [person, home, stranger] = [await identity.newPerson(), newAddress(), newAddress()];
  await identity.login(person, { address: home });
  const replies = await atOnce(200, (index) =>
    identity.forgot(person, { address: index % 2 ? stranger : newAddress() }),
  );
  await world.allSent();
  expect(tally(replies)).toEqual({ 202: 200 });
  expect(inbox.to(person.email, /Reset/)).toHaveLength(5);

  await identity.forgot(person, { address: home });
  await world.allSent();
  expect(inbox.to(person.email, /Reset/)).toHaveLength(6);
  await identity.reset(inbox.to(person.email, /Reset/)[0].token, NEW).expect(204);
});

test("a thief who keeps changing the password cannot void all of the owner's links", async () => {
  const person = await identity.newPerson();
  const change = async () =>
    identity.changePassword(await identity.logIn(person), { currentPassword: PASSWORD, newPassword: PASSWORD });
  let token;
  for (const status of [200, 200, 429]) {
    token = await mailedToken(person);
    expect((await change()).status).toBe(status);
  }
  await identity.reset(token, NEW).expect(204);
});

test('one address cannot ask for everyone', async () => {
  const replica = await world.start({ ...inbox.environment, THROTTLE_REGISTER_LIMIT: '3' });
  const address = newAddress();
  const replies = await atOnce(5, () => replica.forgot({ email: newEmail() }, { address }));
  expect(tally(replies)).toEqual({ 202: 3, '429 too_many_attempts': 2 });
});

test('the first reset by mail drops the factor that a squatter left, and a later one keeps the owner’s', async () => {
  const person = await enrol(world, identity, await identity.newPerson());
  await identity.reset(await mailedToken(person), NEW).expect(204);
  await enrol(world, identity, await identity.logIn({ ...person, password: NEW }), NEW);
  await identity.reset(await mailedToken(person), PASSWORD).expect(204);
  expect(outcome(await identity.login(person))).toBe('403 code_required');
});

describe('a link that an admin hands over', () => {
  test('works with no mail server, where asking by mail names the setting', async () => {
    const [person, replica] = [await identity.newPerson(), await world.start({ PUBLIC_URL })];
    const refused = await replica.forgot(person);
    expect(refused.body).toMatchObject({ code: 'not_configured', error: expect.stringContaining('SMTP_URL') });

    await makeLink(person, person, replica).expect(403);
    const { body } = await makeLink(await replica.admin(), person, replica).expect(201);
    await replica.reset(tokenOf(body.link), NEW).expect(204);
    await replica.login({ ...person, password: NEW }).expect(200);
  });

  test('names PUBLIC_URL when that is missing', async () => {
    const replica = await world.start();
    const { body } = await makeLink(await replica.admin(), await replica.newPerson(), replica);
    expect(body.error).toContain('PUBLIC_URL');
  });

  test('proves no address, and leaves the second factor', async () => {
    const person = await enrol(world, identity, await identity.newPerson());
    await identity.reset(await handedToken(await identity.admin(), person), NEW).expect(204);
    expect(outcome(await identity.login({ ...person, password: NEW }))).toBe('403 code_required');
  });

  test('dies when that admin is demoted', async () => {
    const [admin, deputy, person] = [await identity.admin(), await identity.newPerson(), await identity.newPerson()];
    await identity.setRole(admin, deputy, 'ADMIN');
    const token = await handedToken(await identity.logIn(deputy), person);
    await identity.setRole(admin, deputy, 'PLAYER');
    expect(outcome(await identity.reset(token, NEW))).toBe('400 invalid_link');
  });
});
