import { ADMIN, FRONTEND, PASSWORD } from '../../testing/client';
import { hiddenIn, problemsIn, PUBLIC_URL, recoveryCodesIn, useSite } from '../testing/site';

const site = useSite({ MFA_REQUIRED_ROLES: 'ORGANIZER' });
const { world, identity } = site;

const loginFor = (returnTo) => `/identity/login?${new URLSearchParams({ return_to: returnTo })}`;
const sessionsOf = ({ id }) => world.sql('SELECT method FROM sessions WHERE user_id = $1', [id]);

async function newOrganizer() {
  const person = await identity.newPerson();
  const admin = await identity.admin();
  await identity.setRole(admin, person, 'ORGANIZER').expect(200);
  await identity.call('delete', `/users/${person.id}/sessions`, { as: admin }).expect(204);
  return person;
}

async function enrolled() {
  const person = await newOrganizer();
  const setup = await site.visitor().signIn(person);
  const { secret } = hiddenIn(setup, 'enrol');
  return { ...person, secret, codes: recoveryCodesIn(await setup.submit('enrol', { code: site.nextCode(secret) })) };
}

describe('second factors', () => {
  test('a role that needs one gets no session before it enrols, and a wrong code keeps the same QR code', async () => {
    const [person, visitor] = [await newOrganizer(), site.visitor()];
    const setup = await visitor.signIn(person, loginFor('/identity/account?cursor=1'));
    const again = await setup.submit('enrol', { code: '12345' });
    expect(problemsIn(again)).toEqual({ code: 'The code is wrong or has been used.' });
    expect(/<svg.*svg>/.exec(again.html)[0]).toBe(/<svg.*svg>/.exec(setup.html)[0]);
    expect([[...visitor.cookies.keys()], await sessionsOf(person)]).toEqual([['__Host-techcup_csrf'], []]);

    const done = await again.submit('enrol', { code: site.nextCode(hiddenIn(setup, 'enrol').secret) });
    expect(recoveryCodesIn(done)).toHaveLength(10);
    expect(done.html).toContain('href="/identity/account?cursor=1"');
    expect((await visitor.open('/identity')).text).toContain('password and authenticator app');
  });

  test('the password alone sets no cookie, and after a wrong code the right one leads to return_to', async () => {
    const [person, visitor] = [await enrolled(), site.visitor()];
    const step = await (await visitor.signIn(person, loginFor('/home'))).submit('code', { code: 'wrong' });
    expect(problemsIn(step)).toHaveProperty('code');
    expect([...visitor.cookies.keys()]).toEqual(['__Host-techcup_csrf']);
    expect(step.html).not.toContain(PASSWORD);
    const done = await step.submit('code', { code: site.nextCode(person.secret) });
    expect(done.path).toBe('/identity/continue?return_to=%2Fhome');
  });

  test('a recovery code works once', async () => {
    const person = await enrolled();
    const tryIt = async () => (await site.visitor().signIn(person)).submit('code', { code: person.codes[3] });
    expect((await tryIt()).text).toContain('Recovery codes left: 9');
    expect(problemsIn(await tryIt())).toHaveProperty('code');
  });

  test('a step that was left open too long starts again', async () => {
    const person = await enrolled();
    const step = await site.visitor().signIn(person);
    world.clock.advance(11 * 60_000);
    const late = await step.submit('code', { code: site.nextCode(person.secret) });
    expect(late.text).toContain('That sign-in has expired.');
    expect(hiddenIn(late, 'password')).not.toHaveProperty('ticket');
  });
});

describe('return_to', () => {
  test.each([
    'https://elsewhere.example/',
    '//elsewhere.example',
    '/\\elsewhere.example',
    '/\t/elsewhere.example',
    'javascript:alert(1)',
    `blob:${FRONTEND}/1`,
    `${FRONTEND}.elsewhere.example`,
    `${FRONTEND}@elsewhere.example`,
    `${FRONTEND}0`,
    'https://localhost:5173',
    'http://a:b@localhost:5173',
    `${PUBLIC_URL}.elsewhere.example/identity/account`,
    'elsewhere.example',
  ])('%j leads to the account, and hands nothing over', async (returnTo) => {
    const visitor = site.visitor();
    expect((await visitor.open(loginFor(returnTo))).text).toContain('a site that is not ours');
    expect((await visitor.signIn(ADMIN, loginFor(returnTo))).path).toBe('/identity/account');
    const forced = await visitor.open(loginFor(returnTo).replace('login', 'continue'));
    expect((await forced.submit('handOver')).path).toBe('/identity/account');
    expect(visitor.cookies.has('refresh_token')).toBe(false);
  });

  test.each([
    [`${FRONTEND}/teams/7?tab=1`, FRONTEND, '/teams/7?tab=1'],
    [`${PUBLIC_URL}/home`, '/identity/assets', '/home'],
    ['/identity/../home', '/identity/assets', '/home'],
    ['/identity-cards', '/identity/assets', '/identity-cards'],
  ])('%s is handed over through %s, with no token in the address', async (returnTo, base, path) => {
    const [person, visitor] = [await identity.newPerson(), site.visitor()];
    await visitor.signIn(person);
    const page = await visitor.open(loginFor(returnTo));
    expect(visitor.cookies.has('refresh_token')).toBe(false);
    const body = new URLSearchParams(hiddenIn(page, 'handOver')).toString();
    const { location } = (await visitor.send('post', page.path, { body })).headers;
    expect(location).toBe(`${base}/techcup-sign-in.html#user=${person.id}&path=${encodeURIComponent(path)}`);
    const { body: grant } = await identity.refresh({ cookie: visitor.cookies.get('refresh_token') });
    expect(grant.user.email).toBe(person.email);
  });
});

describe('a session that was handed over', () => {
  async function handedOver() {
    const [person, visitor] = [await identity.newPerson(), site.visitor()];
    await (await visitor.signIn(person, loginFor(FRONTEND))).submit('handOver');
    return { person, visitor, frontend: { cookie: visitor.cookies.get('refresh_token') } };
  }

  test("ends on signing out, cookie and all, while the person's other sessions live on", async () => {
    const { person, visitor, frontend } = await handedOver();
    const copied = new Map(visitor.cookies);
    await (await visitor.open('/identity/logout')).submit('signOut');
    await identity.refresh(frontend).expect(401);
    await identity.refresh(person).expect(200);
    for (const [name, value] of copied) visitor.cookies.set(name, value);
    expect((await visitor.open('/identity')).path).toBe('/identity/login');
  });

  test('ends when someone else signs in there', async () => {
    const { visitor, frontend } = await handedOver();
    expect((await visitor.signIn(ADMIN)).text).toContain(ADMIN.email);
    await identity.refresh(frontend).expect(401);
  });

  test('ends on the pages when the frontend logs out', async () => {
    const { visitor, frontend } = await handedOver();
    await identity.logout({ token: (await identity.refresh(frontend)).body.accessToken }).expect(204);
    expect((await visitor.open('/identity')).path).toBe('/identity/login');
  });
});
