import { expectError } from '../support/http';
import { untilRemembered } from '../support/metrics';
import {
  CHEAP_ACCOUNTS,
  FROM_BROWSER,
  logIn,
  logOut,
  refresh,
  register,
  sessionOf,
  tryRefresh,
} from '../support/people';
import {
  expectAllowedEverywhere,
  expectRevokedAtIdentity,
  expectRevokedEverywhere,
  useReplicatedSystem,
  waitTheSecond,
} from '../support/replicas';
import { ADMIN, MEMORY_ON_AND_OFF, tokenFor } from '../support/stack';

describe.each(MEMORY_ON_AND_OFF)('with memory $memory', ({ rememberDecisions }) => {
  // Without a leeway, any replay is a late one.
  const system = useReplicatedSystem({ rememberDecisions, environment: { ...CHEAP_ACCOUNTS, REFRESH_LEEWAY_MS: '0' } });
  let admin, laptop, phone, javaToken, tokens;

  beforeAll(async () => {
    admin = await logIn(system, ADMIN);
  });

  beforeEach(async () => {
    laptop = await register(system);
    phone = await logIn(system, laptop);
    javaToken = tokenFor({ sub: `${laptop.id}`, email: laptop.email, role: laptop.role });
    tokens = [laptop.token, phone.token, javaToken];
    await expectAllowedEverywhere(system, ...tokens);
    if (!rememberDecisions) return;
    for (const token of tokens) for (const worker of system.workers) await untilRemembered(system, token, worker);
  });

  async function succeeds(request) {
    const response = await request;
    expect(response.status).toBeLessThan(300);
    return response;
  }

  const change = (field, value, { token }) =>
    succeeds(system.patch(`/api/identity/users/${laptop.id}/${field}`, { token, json: { [field]: value } }));
  const changePassword = (newPassword) =>
    succeeds(
      system.post('/api/identity/password', {
        token: laptop.token,
        json: { currentPassword: laptop.password, newPassword },
      }),
    );

  async function expectRevokedWithinTheSecond(...revoked) {
    const atIdentity = Promise.all(revoked.map((token) => expectRevokedAtIdentity(system, token)));
    await Promise.all([atIdentity, waitTheSecond(system)]);
    await expectRevokedEverywhere(system, ...revoked);
  }

  async function expectEnded(...sessions) {
    for (const session of sessions) {
      expectError(await tryRefresh(system, session, FROM_BROWSER), 'invalid_refresh_token');
    }
  }

  test('a logout ends everything so far, and a login straight after it works at once', async () => {
    await logOut(system, laptop);
    const again = await logIn(system, laptop);
    await expectAllowedEverywhere(system, again.token);
    await expectRevokedWithinTheSecond(...tokens);
    await expectEnded(laptop, phone);
    await expectAllowedEverywhere(system, again.token, admin.token);
  });

  test('an inactivation ends everything, and a reactivation revives nothing', async () => {
    await change('status', 'INACTIVE', admin);
    await expectRevokedWithinTheSecond(...tokens);
    await expectEnded(laptop);

    await change('status', 'ACTIVE', admin);
    await expectRevokedWithinTheSecond(...tokens);
    await expectEnded(laptop, phone);
    await expectAllowedEverywhere(system, (await logIn(system, laptop)).token);
  });

  test('a password change ends every earlier session, and starts one that works', async () => {
    const password = 'another good password';
    const renewed = sessionOf(await changePassword(password), { password });
    await expectRevokedWithinTheSecond(...tokens);
    await expectEnded(laptop, phone);
    await expectAllowedEverywhere(system, renewed.token, (await refresh(system, renewed)).token);
  });

  test('an admin ends all of a person’s sessions', async () => {
    await succeeds(system.delete(`/api/identity/users/${laptop.id}/sessions`, { token: admin.token }));
    await expectRevokedWithinTheSecond(...tokens);
    await expectEnded(laptop, phone);
  });

  test('an admin’s role change ends the access tokens, and the frontend’s retry picks up the role', async () => {
    await change('role', 'REFEREE', admin);
    await expectRevokedWithinTheSecond(...tokens);
    for (const session of [laptop, phone]) {
      await succeeds(system.get('/api/teams', { token: (await refresh(system, session)).token }));
      expect(system.siblings.teams.last().headers['x-user-role']).toEqual(['REFEREE']);
    }
  });

  test('a person ends the session on their phone, and only that', async () => {
    const { id } = (await system.get('/api/identity/sessions', { token: phone.token })).body.find((one) => one.current);
    await succeeds(system.delete(`/api/identity/sessions/${id}`, { token: laptop.token }));
    await expectRevokedWithinTheSecond(phone.token);
    await expectEnded(phone);
    await expectAllowedEverywhere(system, laptop.token, javaToken, (await refresh(system, laptop)).token);
  });

  test('a late replay ends its session, and only that', async () => {
    const next = await refresh(system, phone);
    await expectEnded(phone);
    await expectRevokedWithinTheSecond(phone.token, next.token);
    await expectEnded(next);
    await expectAllowedEverywhere(system, laptop.token, javaToken, (await refresh(system, laptop)).token);
  });

  test('promoting oneself ends nothing', async () => {
    await change('role', 'PLAYER', laptop);
    await waitTheSecond(system);
    await expectAllowedEverywhere(system, ...tokens);
    for (const session of [laptop, phone]) expect((await refresh(system, session)).role).toBe('PLAYER');
  });
});
