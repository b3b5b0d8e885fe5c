import { randomUUID } from 'node:crypto';
import { atOnce, cookieOf, FRONTEND, outcome, PASSWORD, sessionOf, tally } from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();
const BROWSER = { origin: FRONTEND };
const LEEWAY_MS = 10_000;
const DAY_MS = 86_400_000;

const refreshed = async (session, headers = {}) => sessionOf(await identity.refresh(session, headers));

test('a refresh gives a new cookie and the current role, in the same session', async () => {
  const person = await identity.newPerson();
  await identity.setRole(person, person, 'PLAYER').expect(200);
  const next = await refreshed(person);

  expect(next.cookie).not.toBe(person.cookie);
  expect(next).toMatchObject({ role: 'PLAYER', claims: { role: 'PLAYER', sid: person.claims.sid } });
  await identity.me(person).expect(200);
});

test.each([
  ['a JSON content type and no body', { 'content-type': 'application/json' }],
  ['a form content type', { 'content-type': 'application/x-www-form-urlencoded' }],
  ['a stale bearer', { authorization: 'Bearer left.over.junk' }],
])('a refresh works with %s', async (_, headers) => {
  await identity.refresh(await identity.newPerson(), headers).expect(200);
});

test('other cookies, some malformed, do not get in the way', async () => {
  const { cookie } = await identity.newPerson();
  const headers = { cookie: `a=%E0%A4%A; ;=; bare; j={"x":1}; xrefresh_token=1; refresh_token=${cookie}; q="` };
  await identity.call('post', '/refresh', { headers }).expect(200);
});

test.each(['', 'junk', '%00', randomUUID()])('the cookie "%s" gets 401', async (cookie) => {
  expect(outcome(await identity.refresh({ cookie }))).toBe('401 invalid_refresh_token');
});

test('no cookie gets 401', async () => {
  await identity.call('post', '/refresh').expect(401);
});

test('a cookie works for 7 days, and each refresh starts them again', async () => {
  const [early, late] = [await identity.newPerson(), await identity.newPerson()];
  world.clock.advance(7 * DAY_MS - 1);
  const next = await refreshed(early);
  world.clock.advance(1);
  await identity.refresh(late).expect(401);
  await identity.refresh(next).expect(200);
});

describe('a rotated token that comes back', () => {
  test.each([0, 1])('leaves two tabs logged in, when the browser keeps reply %i', async (kept) => {
    const other = await world.start();
    const person = await identity.newPerson();
    const replies = await Promise.all([identity, other].map((replica) => replica.refresh(person, BROWSER)));
    expect(tally(replies)).toEqual({ 200: 2 });

    world.clock.advance(60 * LEEWAY_MS);
    await identity.refresh({ cookie: cookieOf(replies[kept]) }, BROWSER).expect(200);
  });

  test('leaves a slow tab logged in, though the quick one has refreshed again meanwhile', async () => {
    const person = await identity.newPerson();
    const [quick, slow] = [await refreshed(person, BROWSER), await refreshed(person, BROWSER)];
    await refreshed(quick, BROWSER);
    world.clock.advance(60 * LEEWAY_MS);
    await identity.refresh(slow, BROWSER).expect(200);
  });

  test('does not give a thief a chain of their own', async () => {
    const person = await identity.newPerson();
    const [owner, thief] = [await refreshed(person, BROWSER), await refreshed(person, BROWSER)];
    world.clock.advance(60 * LEEWAY_MS);
    const thiefAgain = await refreshed(thief, BROWSER);
    world.clock.advance(LEEWAY_MS);

    await identity.refresh(owner, BROWSER).expect(401);
    await identity.refresh(thiefAgain, BROWSER).expect(401);
  });

  test('within the leeway, from another client, gets 401 and the session lives on', async () => {
    const person = await identity.newPerson();
    const replies = await atOnce(10, () => identity.refresh(person));

    expect(tally(replies)).toEqual({ 200: 1, '401 invalid_refresh_token': 9 });
    expect(replies.map(cookieOf).filter((cookie) => cookie !== undefined)).toHaveLength(1);
    await identity.refresh(sessionOf(replies.find(({ ok }) => ok))).expect(200);
  });

  test('later ends that session alone, with one audit row that says why', async () => {
    const person = await identity.newPerson();
    const elsewhere = await identity.logIn(person);
    const next = await refreshed(person);
    world.clock.advance(LEEWAY_MS - 1);
    await identity.refresh(person, BROWSER).expect(200);
    world.clock.advance(1);

    expect(tally(await atOnce(5, () => identity.refresh(person, BROWSER)))).toEqual({ '401 invalid_refresh_token': 5 });
    await identity.refresh(next).expect(401);
    await identity.me(next).expect(401);
    await identity.me(elsewhere).expect(200);
    await identity.refresh(elsewhere).expect(200);
    const reuse = (await world.audit(person.email)).filter(({ action }) => action === 'TOKEN_REUSE');
    expect(reuse).toMatchObject([{ details: expect.stringContaining(person.claims.sid) }]);
  });

  test('after a logout gets 401 within the leeway too, and harms no later login', async () => {
    const person = await identity.newPerson();
    await identity.logout(await refreshed(person)).expect(204);
    const again = await identity.logIn(person);

    await identity.refresh(person, BROWSER).expect(401);
    world.clock.advance(LEEWAY_MS);
    await identity.refresh(person, BROWSER).expect(401);
    await identity.me(again).expect(200);
    expect((await world.audit(person.email)).map(({ action }) => action)).not.toContain('TOKEN_REUSE');
  });

  test('ends the session at once when the leeway is 0', async () => {
    const strict = await world.start({ REFRESH_LEEWAY_MS: '0' });
    const person = await identity.newPerson();
    const next = await refreshed(person);
    await strict.refresh(person, BROWSER).expect(401);
    await strict.refresh(next, BROWSER).expect(401);
  });
});

describe('the Origin of a refresh', () => {
  const via = (proto, host = 'cup.example.edu') => ({ host, 'x-forwarded-proto': proto });

  test.each([
    ['http://localhost:3000', via('http')],
    ['http://localhost:8080', via('http', 'localhost:8080')],
    ['https://cup.example.edu', via('https')],
    ['https://cup.example.edu', via('https', 'Cup.example.edu:443')],
    ['https://cup.example.edu', via('http')],
  ])('may be %s, through %j', async (origin, headers) => {
    await identity.refresh(await identity.newPerson(), { origin, ...headers }).expect(200);
  });

  test.each([
    ['https://other.example.org', via('https')],
    ['http://cup.example.edu', via('https')],
    ['https://cup.example.edu:8443', via('https')],
    ['http://localhost:5173.example.org', via('http')],
    ['null', via('https')],
  ])('may not be %s, through %j, and the token is not used up', async (origin, headers) => {
    const person = await identity.newPerson();
    expect(outcome(await identity.refresh(person, { origin, ...headers }))).toBe('403 origin_not_allowed');
    await identity.refresh(person).expect(200);
  });
});

test.each([
  ['a logout', ({ person }) => identity.logout(person)],
  ['an inactivation', ({ person, admin }) => identity.setStatus(admin, person, 'INACTIVE')],
  ['the end of the session', ({ person }) => identity.call('delete', `/sessions/${person.claims.sid}`, { as: person })],
  [
    'a password change',
    ({ person }) => identity.changePassword(person, { currentPassword: PASSWORD, newPassword: 'another password' }),
  ],
])('refreshes that race %s leave nothing alive', async (_, end) => {
  const admin = await identity.admin();
  await atOnce(6, async () => {
    const person = await identity.newPerson();
    const issued = [person];
    const keepRefreshing = async () => {
      let reply;
      while ((reply = await identity.refresh(issued.at(-1), BROWSER)).ok) issued.push(sessionOf(reply));
      return reply;
    };
    const [ending, ...last] = await Promise.all([end({ person, admin }), keepRefreshing(), keepRefreshing()]);
    await identity.setStatus(admin, person, 'ACTIVE').expect(200);

    expect(ending.ok).toBe(true);
    expect(tally(last)).toEqual({ '401 invalid_refresh_token': 2 });
    const later = await Promise.all(
      issued.flatMap((session) => [identity.me(session), identity.refresh(session, BROWSER)]),
    );
    expect(new Set(later.map(({ status }) => status))).toEqual(new Set([401]));
  });
});
