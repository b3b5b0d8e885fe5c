import { eventually, expectError } from '../support/http';
import {
  CHEAP_ACCOUNTS,
  FROM_BROWSER,
  logOut,
  register,
  registrationForm,
  sessionOf,
  tryLogIn,
  tryRefresh,
} from '../support/people';
import { expectAllowedEverywhere, expectRevokedEverywhere } from '../support/replicas';
import { steadyTraffic } from '../support/traffic';

/** A refresh whose reply a crash swallows is sent again within the leeway, so that must outlast a slow restart. */
export const FAULT_SETTINGS = { ...CHEAP_ACCOUNTS, REFRESH_LEEWAY_MS: '120000' };

const OUTAGES = ['503 auth_unavailable', '503 service_unavailable', '503 service_busy', '504 service_timeout'];

/**
 * Runs `fault` while people use the system, and holds the system to what it promises under any fault: a valid session
 * gets no 401, a revoked one no 200, every failure has our shape, no acknowledged write is lost, and all of it works
 * again with nobody's help. `fault` ends what it began. Gives each kind of request's distinct outcomes.
 */
export async function expectPromisesKept(system, fault) {
  let ana = await register(system);
  const gone = await register(system);
  await expectLogoutTakesEffect(system, gone);
  const acknowledged = { accounts: [], logouts: [] };
  const loggedIn = [];

  const traffic = steadyTraffic({
    sibling: () => system.get('/api/competition', { token: ana.token }),
    me: () => system.get('/api/identity/me', { token: ana.token }),
    revoked: () => system.get('/api/competition', { token: gone.token }),
    async refresh() {
      const response = await tryRefresh(system, ana, FROM_BROWSER);
      if (response.status === 200) ana = sessionOf(response, ana);
      return response;
    },
    async write() {
      const leaving = loggedIn.pop();
      const json = leaving ? undefined : registrationForm();
      const response = await system.post(`/api/identity/${leaving ? 'logout' : 'register'}`, {
        json,
        token: leaving?.token,
      });
      if (response.status === 204) acknowledged.logouts.push(leaving);
      if (response.status === 201) {
        acknowledged.accounts.push(json);
        loggedIn.push(sessionOf(response, json));
      }
      return response;
    },
  });

  let outcomes;
  try {
    await traffic.nextRound();
    await fault({ traffic, token: ana.token });
    await traffic.nextRound();
    await eventually(() => expect(failuresOf(Object.values(traffic.outcomes).map((list) => list.at(-1)))).toEqual([]));
  } finally {
    outcomes = await traffic.stop();
  }

  const { revoked, ...valid } = outcomes;
  expect(without(revoked, OUTAGES)).toEqual(['401 token_revoked']);
  expect(without(Object.values(valid).flat(), [...OUTAGES, '200', '201', '204'])).toEqual([]);
  await expectAllowedEverywhere(system, ana.token);
  await expectLogoutTakesEffect(system, ana);
  await expectNothingLost(system, acknowledged);
  return outcomes;
}

const without = (outcomes, expected) => outcomes.filter((outcome) => !expected.includes(outcome));
const failuresOf = (outcomes) => outcomes.filter((outcome) => OUTAGES.includes(outcome));

export async function expectLogoutTakesEffect(system, session) {
  await logOut(system, session);
  await eventually(() => expectRevokedEverywhere(system, session.token));
}

async function expectNothingLost(system, { accounts, logouts }) {
  expect(Math.min(accounts.length, logouts.length)).toBeGreaterThan(0);
  for (const session of logouts) {
    await eventually(() => expectRevokedEverywhere(system, session.token));
    expectError(await tryRefresh(system, session), 'invalid_refresh_token');
  }
  for (const account of accounts) expect((await tryLogIn(system, account)).status).toBe(200);
}
