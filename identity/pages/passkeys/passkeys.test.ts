import { randomBytes } from 'node:crypto';
import { newAuthenticator } from '../../testing/authenticator';
import { atOnce, newAddress, PASSWORD } from '../../testing/client';
import { enrol } from '../../testing/codes';
import { hiddenIn, problemsIn, PUBLIC_URL } from '../testing/site';
import { visitorOf } from '../testing/visitor';
import { isSignedIn, useWaysIn } from '../ways-in/testing/ways';

const { world, identity, replicas, visitor, addPasskey, byPasskey } = useWaysIn();

async function withPasskey() {
  const [person, browser] = [await identity.newPerson(), visitor()];
  await browser.signIn(person);
  return { person, browser, passkey: await addPasskey(browser) };
}

test('a passkey signs in with no password and no code, while a stranger has the password locked out', async () => {
  const { person, passkey } = await withPasskey();
  await enrol(world, identity, person);
  const address = newAddress();
  await atOnce(10, () => identity.login({ ...person, password: 'a wrong guess' }, { address }));

  const browser = visitor({ 'x-techcup-client-address': address });
  expect((await browser.signIn(person)).status).toBe(429);
  expect((await byPasskey(browser, passkey)).path).toBe('/identity/account');
  expect((await world.audit(person.email)).at(-1).facts).toEqual({ method: 'passkey' });
});

test('an answer counts once, also when sent at once to two replicas', async () => {
  const { passkey } = await withPasskey();
  const logins = await atOnce(6, (index) => visitorOf(replicas[index % 2]).open('/identity/login'));
  const answer = passkey.get(hiddenIn(logins[0], 'passkey').options);
  const pages = await Promise.all(logins.map((login) => login.submit('passkey', { answer })));
  expect(pages.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400, 400, 400]);
});

test.each([
  ['made for another site', (passkey, options) => passkey.get(options, { origin: 'https://evil.example.edu' })],
  ['made without unlocking the device', (passkey, options) => passkey.get(options, { verified: false })],
  ['signed by another key', (passkey, options) => newAuthenticator(PUBLIC_URL, passkey.id).get(options)],
  [
    'to a challenge that is not ours',
    (passkey) =>
      passkey.get(JSON.stringify({ challenge: Buffer.from(`${world.clock.now()}.a.b`).toString('base64url') })),
  ],
  ['to an old challenge', (passkey, options) => world.clock.advance(15 * 60_000) && passkey.get(options)],
  ['that is no credential', () => 'null'],
])('an answer %s is refused', async (_, answerOf) => {
  const [{ passkey }, browser] = [await withPasskey(), visitor()];
  const login = await browser.open('/identity/login');
  const page = await login.submit('passkey', { answer: answerOf(passkey, hiddenIn(login, 'passkey').options) });
  expect(page.text).toContain('The passkey was not accepted');
  expect(await isSignedIn(browser)).toBe(false);
});

test("adding one needs a recent proof, which the sign-in page's challenge is not, and cannot take another's id", async () => {
  const [{ browser }, other] = [await withPasskey(), await withPasskey()];
  world.clock.advance(11 * 60_000);
  const list = await browser.open('/identity/account/passkeys');
  expect(problemsIn(await list.submit('begin'))).toEqual({ password: 'Is required.' });

  const answer = newAuthenticator(PUBLIC_URL).create(
    hiddenIn(await browser.open('/identity/login'), 'passkey').options,
  );
  expect((await list.submit('begin', { _form: 'add', name: 'Stolen', answer })).status).toBe(400);
  const twin = await addPasskey(browser, {
    authenticator: newAuthenticator(PUBLIC_URL, other.passkey.id),
    password: PASSWORD,
  });
  expect(twin.page.status).toBe(400);
  expect((await byPasskey(visitor(), other.passkey)).text).toContain(other.person.email);
});

test.each(['android-key', 'packed', 'tpm'])('the certificates of a %s attestation are never read', async (format) => {
  const { browser } = await withPasskey();
  const { create } = newAuthenticator(PUBLIC_URL);
  const statement = new Map([['x5c', [new Uint8Array(8)]]]);
  const { page } = await addPasskey(browser, {
    authenticator: { create: (options) => create(options, { format, statement }) },
  });
  expect(page.status).toBe(400);
  expect(identity.logs.findLast(({ err }) => err).err.message).toBe('The passkey came with an attestation');
});

test('an id longer than WebAuthn allows is refused', async () => {
  const { page } = await addPasskey((await withPasskey()).browser, {
    authenticator: newAuthenticator(PUBLIC_URL, randomBytes(3000)),
  });
  expect(page.status).toBe(400);
});

test('where PUBLIC_URL is an address, on which browsers make no passkeys, none is offered and the page says why', async () => {
  const browser = visitorOf(await world.start({ PUBLIC_URL: 'http://127.0.0.1:8080' }));
  expect((await browser.open('/identity/login')).html).not.toContain('passkey');
  expect((await browser.signIn(await identity.newPerson())).text).toContain('a host name in the setting PUBLIC_URL');
});

test('its owner renames and removes it, and nobody else can', async () => {
  const [{ browser, passkey, person }, other] = [await withPasskey(), await withPasskey()];
  const path = `/identity/account/passkeys?id=${passkey.id.toString('base64url')}`;
  expect(passkey.page.html).toContain('Mi &lt;celular>');
  for (const _form of ['rename', 'remove'])
    await (await other.browser.open(path)).submit('begin', { _form, name: 'Stolen' });
  expect((await browser.open(path)).text).toContain('Mi <celular>');

  expect((await (await browser.open(path)).submit('rename', { name: 'Tableta' })).text).toContain('Tableta');
  await (await browser.open(path)).submit('remove');
  expect((await byPasskey(visitor(), passkey)).status).toBe(400);
  expect((await world.audit(person.email)).at(-1)).toMatchObject({
    action: 'FACTOR_REMOVED',
    facts: { method: 'passkey' },
  });
});

test.each([
  ['clears the factors', (admin, { id }) => identity.call('delete', `/users/${id}/factors`, { as: admin })],
  [
    'hands over the first reset link of an unverified account',
    async (admin, { id }) => {
      const { link } = (await identity.call('post', `/users/${id}/password-reset`, { as: admin })).body;
      await identity.reset(link.split('=')[1], PASSWORD).expect(204);
    },
  ],
  ['inactivates the account', (admin, person) => identity.setStatus(admin, person, 'INACTIVE')],
])('it signs nobody in once an admin %s', async (_, act) => {
  const [{ person, passkey }, browser] = [await withPasskey(), visitor()];
  await act(await identity.admin(), person);
  await byPasskey(browser, passkey);
  expect(await isSignedIn(browser)).toBe(false);
});
