import { setTimeout as sleep } from 'node:timers/promises';
import { expectError } from '../support/http';
import {
  auditLog,
  CHEAP_ACCOUNTS,
  FROM_BROWSER,
  logIn,
  logOut,
  refresh,
  register,
  tryRefresh,
} from '../support/people';
import {
  callReplica,
  expectAllowedEverywhere,
  expectRevokedEverywhere,
  useReplicatedSystem,
  waitTheSecond,
} from '../support/replicas';
import { atOnce } from '../support/traffic';

const LEEWAY_MS = 3_000;
const system = useReplicatedSystem({ environment: { ...CHEAP_ACCOUNTS, REFRESH_LEEWAY_MS: `${LEEWAY_MS}` } });

test('two tabs refresh at once and stay logged in, whichever reply the browser stores last', async () => {
  const kept = await atOnce(2, async (last) => {
    const ana = await register(system);
    return (await atOnce(2, () => refresh(system, ana, FROM_BROWSER)))[last];
  });
  await sleep(LEEWAY_MS);
  for (const session of kept) {
    await expectAllowedEverywhere(system, (await refresh(system, session, FROM_BROWSER)).token);
  }
});

test('a client that is no browser gets 401 for a cookie just rotated, and its session lives on', async () => {
  const ana = await register(system);
  const next = await refresh(system, ana);
  expectError(await tryRefresh(system, ana), 'invalid_refresh_token');
  await waitTheSecond(system);
  await expectAllowedEverywhere(system, next.token, (await refresh(system, next)).token);
});

test('a cookie that comes back after the leeway ends its session, and the audit log says why', async () => {
  const laptop = await register(system);
  const phone = await logIn(system, laptop);
  const next = await refresh(system, laptop, FROM_BROWSER);
  await sleep(LEEWAY_MS);

  expectError(await tryRefresh(system, laptop, FROM_BROWSER), 'invalid_refresh_token');
  expectError(await tryRefresh(system, next, FROM_BROWSER), 'invalid_refresh_token');
  await waitTheSecond(system);
  await expectRevokedEverywhere(system, laptop.token, next.token);
  await expectAllowedEverywhere(system, phone.token, (await refresh(system, phone)).token);
  expect(await auditLog(system, { email: laptop.email, action: 'TOKEN_REUSE' })).toMatchObject([
    { details: expect.stringContaining('after the leeway') },
  ]);
});

test('after a logout the leeway revives nothing', async () => {
  const ana = await register(system);
  const next = await refresh(system, ana, FROM_BROWSER);
  await logOut(system, next);
  expectError(await tryRefresh(system, ana, FROM_BROWSER), 'invalid_refresh_token');
  expectError(await tryRefresh(system, next, FROM_BROWSER), 'invalid_refresh_token');
});

test('another site’s refresh gets 403 and does not use the cookie up; the gateway’s own pages may refresh', async () => {
  const ana = await register(system);
  expectError(await tryRefresh(system, ana, { headers: { origin: 'https://other.test' } }), 'origin_not_allowed');
  const next = await refresh(system, ana);
  expect((await tryRefresh(system, next, { headers: { origin: system.url } })).status).toBe(200);
});

test('a cookie sent to both replicas at once is exchanged by only one', async () => {
  const { cookie } = await register(system);
  const request = { method: 'POST', path: '/api/identity/refresh', cookie };
  const responses = await atOnce(2, (n) => callReplica(system.identities[n], request));
  expect(responses.map(({ status }) => status).sort()).toEqual([200, 401]);
});

test('a person whose email is outside ASCII logs in, refreshes and reaches a sibling', async () => {
  const { password } = await register(system, { email: 'Ñandú.球@bogotá.co' });
  const { token } = await refresh(system, await logIn(system, { email: 'ñandú.球@bogotá.co', password }));
  const { email } = (await system.get('/api/identity/me', { token })).body;
  expect(email.toLowerCase()).toBe('ñandú.球@bogotá.co');
  expect((await system.get('/api/teams', { token })).status).toBe(200);
  expect(system.siblings.teams.last().headers['x-user-email']).toEqual([encodeURI(email)]);
});
