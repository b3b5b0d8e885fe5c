import { generateKeyPairSync } from 'node:crypto';
import { newEmail, PASSWORD } from '../../testing/client';
import { enrol } from '../../testing/codes';
import { TENANT } from '../../testing/provider';
import { problemsIn } from '../testing/site';
import { visitorOf } from '../testing/visitor';
import { isSignedIn, outsider, PROFILE, useWaysIn } from '../ways-in/testing/ways';

const { world, identity, replicas, leave, approve, byProvider, mailed, nextCode } = useWaysIn({
  REGISTRATION_DOMAINS: 'example.edu',
});

const visitor = () => visitorOf(replicas[0]);
const formsOf = ({ forms }) => forms.map(({ hidden }) => hidden._form);
async function getsIn(claims) {
  const browser = visitor();
  await byProvider(browser, claims);
  return isSignedIn(browser);
}

test('a first sign-in asks for the profile, and later ones go by the subject, to where the person was going', async () => {
  const claims = outsider(newEmail(), { name: 'Ana Peña' });
  const first = await byProvider(visitor(), claims);
  expect(first.html).toContain('value="Ana Peña"');
  expect(problemsIn(await first.submit('join', { ...PROFILE, birthDate: '' }))).toEqual({ birthDate: 'Is required.' });
  expect((await first.submit('join', PROFILE)).text).toMatch(/Email verified.*You have no password/);
  expect(world.siblings.profilesOf(claims.email)).toHaveLength(1);
  await identity.login({ ...claims, password: '!' }).expect(401);

  const again = await byProvider(visitor(), { ...claims, email: newEmail() }, '/identity/oidc?return_to=/home');
  expect([again.text, again.path]).toEqual([
    expect.stringContaining(claims.email),
    expect.stringContaining('return_to=%2Fhome'),
  ]);
  expect(await getsIn(outsider(claims.email))).toBe(false);
});

test("an address that has an account is linked only with that account's password and code", async () => {
  const person = await enrol(world, identity, await identity.newPerson());
  const claims = outsider(person.email);
  const page = await byProvider(visitor(), claims);
  expect(formsOf(page)).toEqual(['link']);
  expect((await page.submit('link', { ...PROFILE, _form: 'join' })).status).toBe(409);
  for (const wrong of [{ password: 'a wrong guess' }, { code: '' }, { code: '12345' }]) {
    await page.submit('link', { email: person.email, password: PASSWORD, code: nextCode(person.secret), ...wrong });
    expect(await world.sql('SELECT FROM outside_accounts WHERE user_id = $1', [person.id])).toEqual([]);
  }
  await page.submit('link', { email: person.email, password: PASSWORD, code: nextCode(person.secret) });

  const browser = visitor();
  const step = await byProvider(browser, claims);
  expect([...browser.cookies.keys()]).toEqual(['__Host-techcup_csrf']);
  expect((await step.submit('code', { code: nextCode(person.secret) })).path).toBe('/identity/account');
  expect((await world.audit(person.email)).at(-1).facts).toEqual({ method: 'oidc+totp' });
});

test('a link that comes too late leaves no session behind', async () => {
  const [person, claims] = [await identity.newPerson(), outsider(newEmail())];
  const [early, late] = [await byProvider(visitor(), claims), await byProvider(visitor(), claims)];
  await early.submit('join', PROFILE);

  const refused = await late.submit('join', { _form: 'link', email: person.email, password: PASSWORD });
  expect(refused.status).toBe(400);
  expect(await world.sql('SELECT id FROM sessions WHERE user_id = $1', [person.id])).toEqual([
    { id: person.claims.sid },
  ]);
  expect((await world.audit(person.email)).at(-1).action).toBe('SESSION_REVOKED');
});

test("a squatter's outside account is dropped when the address's owner resets the password", async () => {
  const [{ email }, squatter] = [await identity.newPerson(), outsider(newEmail())];
  await (await byProvider(visitor(), squatter)).submit('join', { _form: 'link', email, password: PASSWORD });
  expect(await getsIn(squatter)).toBe(true);

  await identity.forgot({ email });
  await identity.reset((await mailed(email, 'reset')).path.split('=')[1], 'the owner’s password').expect(204);
  expect(await getsIn(squatter)).toBe(false);
});

test('its owner unlinks it', async () => {
  const claims = outsider(newEmail());
  await (await (await byProvider(visitor(), claims)).submit('join', PROFILE)).submit('unlink');
  expect(await getsIn(claims)).toBe(false);
});

test.each([
  ['is not verified', { email_verified: false }, 403],
  ['comes from Entra ID without xms_edov', { tid: TENANT }, 403],
  ['is outside REGISTRATION_DOMAINS', { email: 'ana@elsewhere.example' }, 400],
])('an address that %s makes no account', async (_, quirk, status) => {
  const claims = outsider(newEmail(), quirk);
  const page = await byProvider(visitor(), claims);
  expect((await page.submit(formsOf(page)[0], { ...PROFILE, _form: 'join' })).status).toBe(status);
  expect(world.siblings.profilesOf(claims.email)).toEqual([]);
});

describe('a linked person does not get in', () => {
  const claims = outsider(newEmail(), { tid: TENANT, xms_edov: true });
  beforeAll(async () => {
    await (await byProvider(visitor(), claims)).submit('join', PROFILE);
  });

  test.each([
    ["another tenant's token", { tid: '99999999-2222-3333-4444-555555555555' }],
    ["another issuer's token", { iss: 'https://other.example' }],
    ["another application's token", { aud: 'other' }],
    ['another nonce', { nonce: 'other' }],
  ])('with %s', async (_, quirk) => {
    expect([await getsIn(claims), await getsIn({ ...claims, ...quirk })]).toEqual([true, false]);
  });

  test('with a token that another key signed', async () => {
    const [browser, { privateKey }] = [visitor(), generateKeyPairSync('rsa', { modulusLength: 2048 })];
    await browser.open(approve(await leave(browser), claims, privateKey));
    expect(await isSignedIn(browser)).toBe(false);
  });

  test("in a browser that did not set out, by someone else's answer", async () => {
    const [idle, busy] = [visitor(), visitor()];
    await leave(busy);
    for (const browser of [idle, busy]) {
      expect((await browser.open(approve(await leave(visitor()), claims))).status).toBe(400);
      expect(await isSignedIn(browser)).toBe(false);
    }
  });
});

test('without the settings, the sign-in page does not offer it, and its address names the setting', async () => {
  const browser = visitorOf(identity);
  expect((await browser.open('/identity/login')).html).not.toContain('/identity/oidc');
  expect((await browser.open('/identity/oidc')).text).toContain('OIDC_ISSUER');
});
