import { ADMIN, PASSWORD } from '../../testing/client';
import { hiddenIn, problemsIn, recoveryCodesIn, useSite } from '../testing/site';

const site = useSite();
const { world, identity } = site;

async function signedIn(overrides = {}) {
  const [person, visitor] = [await identity.newPerson(overrides), site.visitor()];
  return { person, visitor, page: await visitor.signIn(person) };
}

test('a name and a device stay text', async () => {
  const { person, visitor } = await signedIn({ fullName: '<img src=x onerror=alert(1)>' });
  await identity.logIn(person, { headers: { 'user-agent': '<b>"bold' } });
  const { html, text } = await visitor.open('/identity/account');
  expect(text).toContain('<img src=x onerror=alert(1)>');
  expect(text).toContain('<b>"bold');
  expect(html).not.toMatch(/<img src=x|<b>"/);
});

test('a change of password keeps this browser signed in, and no other', async () => {
  const { person, visitor, page } = await signedIn();
  const newPassword = 'another good password';
  const refused = await page.submit('password', { currentPassword: 'wrong', newPassword });
  expect(problemsIn(refused)).toEqual({ currentPassword: 'The current password is wrong.' });
  const done = await refused.submit('password', { currentPassword: PASSWORD, newPassword });
  expect(done.text).toContain('You changed your password.');
  expect(visitor.cookies.has('refresh_token')).toBe(false);
  await identity.refresh(person).expect(401);
});

test("a person ends a session of their own, never another's, or all of them", async () => {
  const { person, visitor, page } = await signedIn();
  const other = await identity.newPerson();
  expect((await page.submit('endSession', { id: other.claims.sid })).status).toBe(404);
  await identity.me(other).expect(200);
  expect((await page.submit('endSession', { id: person.claims.sid })).text).toContain('That session has ended.');
  await identity.me(person).expect(401);

  const phone = await identity.logIn(person);
  await page.submit('endAll');
  await identity.me(phone).expect(401);
  expect((await visitor.open('/identity')).path).toBe('/identity/login');
});

test('sessions and activity are paged apart, and a made-up page is the first', async () => {
  const { person, visitor } = await signedIn();
  for (let count = 0; count < 10; count++) await identity.logIn(person);
  const rowsIn = ({ html }) => html.match(/<tbody>.*?<\/tbody>/g).map((body) => body.split('<tr>').length - 1);
  const first = await visitor.open('/identity/account?sessions=-1&cursor=1e99');
  expect(rowsIn(first)).toEqual([10, 10]);
  const links = [...first.html.matchAll(/href="([^"]*)">Next page/g)].map(([, href]) => href.replace('&amp;', '&'));
  expect(rowsIn(await visitor.open(links[0]))).toEqual([2, 10]);
  expect(rowsIn(await visitor.open(links[1]))).toEqual([10, 2]);
});

test("activity tells what others did to the account, in both languages, without the admin's address", async () => {
  const { person, visitor } = await signedIn();
  await identity.login({ ...person, password: 'wrong' });
  const change = { as: await identity.admin(), body: { role: 'REFEREE' }, address: '192.0.2.77' };
  await identity.call('patch', `/users/${person.id}/role`, change).expect(200);
  const { text } = await visitor.open('/identity/account');
  expect(text).toContain(`${ADMIN.email} changed your role from Guest to Referee.`);
  expect(text).toContain('An attempt to get into your account failed: wrong password.');
  expect(text).not.toContain(change.address);
  const spanish = await visitor.open('/identity/account?lang=es');
  expect(spanish.text).toContain(`${ADMIN.email} cambió tu rol de Invitado a Árbitro.`);
  expect(spanish.text).toContain('Iniciaste sesión con contraseña.');
});

test('two-step verification is turned on, and turned off only with the password once the sign-in is old', async () => {
  const { person, visitor } = await signedIn();
  const setup = await (await visitor.open('/identity/account/second-factor')).submit('begin');
  const again = await setup.submit('enrol', { code: 'abc' });
  const done = await again.submit('enrol', { code: site.nextCode(hiddenIn(again, 'enrol').secret) });
  expect(recoveryCodesIn(done)).toHaveLength(10);
  await identity.login(person).expect(403);

  world.clock.advance(11 * 60_000);
  const page = await visitor.open('/identity/account/second-factor');
  expect(problemsIn(await page.submit('remove'))).toEqual({ password: 'Is required.' });
  expect((await page.submit('remove', { password: PASSWORD })).text).toContain('Two-step verification is off.');
  await identity.login(person).expect(200);
});

test('someone with no mail yet asks for a link to verify their email', async () => {
  const page = await site.visitor().signIn(ADMIN);
  expect((await page.submit('verify')).text).toContain(`A link is on its way to ${ADMIN.email}.`);
  expect((await site.mailed(ADMIN.email, 'verify')).path).toContain('token=');
});
