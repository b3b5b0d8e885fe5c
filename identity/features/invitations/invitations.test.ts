import { atOnce, newEmail, outcome, PASSWORD, sessionOf, tally } from '../../testing/client';
import { tokenOf, useReplicasWithMail } from '../../testing/mail';

const { world, identity, second, inbox } = useReplicasWithMail({ REGISTRATION_DOMAINS: 'example.edu' });

async function withRole(role, form = {}) {
  const person = await identity.newPerson(form);
  await identity.setRole(await identity.admin(), person, role).expect(200);
  return identity.logIn(person);
}
async function invited(as, role = 'REFEREE', email = newEmail()) {
  const { body } = await identity.invite(as, { email, role }).expect(201);
  return { ...body, token: tokenOf(body.link) };
}
const listOf = async (as, query = '') => (await identity.call('get', `/invitations${query}`, { as }).expect(200)).body;
const isVerified = async (email) =>
  (await world.sql('SELECT FROM users WHERE email = $1 AND email_verified_at IS NOT NULL', [email])).length > 0;

test("an organizer's referee, from any domain, accepts from the mail and cannot choose the email or the role", async () => {
  const organizer = await withRole('ORGANIZER', { fullName: '<b>Olga</b>\r\nBcc: x@evil.example' });
  const { email } = await invited(organizer, 'referee', 'whistle@federation.example');
  const mail = await inbox.next(email);
  expect(mail.recipients).toEqual([email]);
  expect(mail.html).toContain('&lt;b>Olga');

  const referee = sessionOf(await identity.accept(mail.token, { role: 'ADMIN', email: newEmail() }).expect(201));
  expect(referee).toMatchObject({ email, role: 'REFEREE', id: world.siblings.profilesOf(email)[0].id });
  expect(await isVerified(email)).toBe(true);
  await identity.refresh(referee).expect(200);
  expect(await listOf(organizer)).toEqual([]);
  expect(outcome(await identity.invite(organizer, { email: email.toUpperCase(), role: 'REFEREE' }))).toBe(
    '409 email_taken',
  );
});

test('the link that the inviter gets proves no address', async () => {
  const { email, token } = await invited(await identity.admin(), 'ORGANIZER');
  await identity.accept(token).expect(201);
  expect(await isVerified(email)).toBe(false);
  await inbox.next(email, /Confirm/);
});

test('an organizer makes, sees and withdraws only the invitations of referees, and a player none', async () => {
  const [admin, organizer, player] = [await identity.admin(), await withRole('ORGANIZER'), await identity.newPerson()];
  const [ofAdmin, { link, token, ...ofReferee }] = [await invited(admin, 'ADMIN'), await invited(admin)];

  await identity.invite(organizer, { email: newEmail(), role: 'PLAYER' }).expect(403);
  await identity.invite(player, { email: newEmail(), role: 'REFEREE' }).expect(403);
  await identity.call('get', '/invitations', { as: player }).expect(403);
  expect(await listOf(organizer)).toEqual([ofReferee]);
  expect(await listOf(admin, `?limit=1&before=${ofReferee.id}`)).toMatchObject([{ id: ofAdmin.id }]);
  await identity.call('delete', `/invitations/${ofAdmin.id}`, { as: organizer }).expect(404);
  await identity.call('delete', `/invitations/${ofReferee.id}`, { as: organizer }).expect(204);
  expect(outcome(await identity.accept(token))).toBe('400 invalid_link');
});

test('one token sent ten times at once makes one account and one profile', async () => {
  const { email, token } = await invited(await identity.admin());
  const replies = await atOnce(10, (index) => [identity, second][index % 2].accept(token));
  expect(tally(replies)).toEqual({ 201: 1, '400 invalid_link': 9 });
  expect(world.siblings.profilesOf(email)).toHaveLength(1);
});

test('a refused profile leaves the link usable', async () => {
  const { token } = await invited(await identity.admin());
  expect((await identity.accept(token, { birthDate: null }).expect(409)).body.fields).toHaveProperty('birthDate');
  await identity.accept(token).expect(201);
});

test.each([
  ['its inviter is demoted', 'setRole', ['PLAYER', 'ORGANIZER']],
  ['its inviter is inactivated', 'setStatus', ['INACTIVE', 'ACTIVE']],
])('an invitation is dead once %s, even if that is undone', async (_, change, values) => {
  const organizer = await withRole('ORGANIZER');
  const { token } = await invited(organizer);
  for (const value of values) {
    await identity[change](await identity.admin(), organizer, value).expect(200);
    expect(outcome(await identity.accept(token))).toBe('400 invalid_link');
  }
});

test('an invitation is dead after a demotion by the previous release, a newer invitation, or a week', async () => {
  const organizer = await withRole('ORGANIZER');
  const orphaned = await invited(organizer);
  await world.sql("UPDATE users SET role = 'PLAYER' WHERE id = $1", [organizer.id]);
  await identity.accept(orphaned.token).expect(400);

  const first = await invited(await identity.admin());
  const newer = await invited(await identity.admin(), 'REFEREE', first.email);
  await identity.accept(first.token).expect(400);
  world.clock.advance(7 * 86_400_000);
  await identity.accept(newer.token).expect(400);
});

test('what a thief handed out with a stolen account dies with its password', async () => {
  const stolen = await withRole('ADMIN');
  const { token } = await invited(stolen, 'ADMIN');
  await identity.changePassword(stolen, { currentPassword: PASSWORD, newPassword: 'a brand new password' }).expect(200);
  expect(outcome(await identity.accept(token))).toBe('400 invalid_link');
});

test('nobody is flooded with invitations, and a list is no address', async () => {
  const [admin, email] = [await identity.admin(), newEmail()];
  expect(tally(await atOnce(12, () => identity.invite(admin, { email, role: 'PLAYER' })))).toEqual({
    201: 10,
    '429 too_many_attempts': 2,
  });
  await identity.invite(admin, { email: 'a@x.co,b@x.co', role: 'PLAYER' }).expect(400);
});
