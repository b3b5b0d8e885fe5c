import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, expectError } from '../support/http';
import { logOut, refresh, register, tryLogIn, tryRefresh } from '../support/people';
import { expectRevokedEverywhere, useReplicatedSystem, waitTheSecond } from '../support/replicas';
import { atOnce, outcomeOf, tally } from '../support/traffic';
import { kill, pidsOf, whileFrozen } from './processes';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';
import { useFeedRelay } from './relay';
import { withShortTimeouts } from './timeouts';

const system = useReplicatedSystem({ environment: FAULT_SETTINGS });
useFeedRelay(system);

async function killed(replicas, meanwhile) {
  await kill(...replicas);
  await meanwhile().finally(() => Promise.all(replicas.map((replica) => replica.restart())));
}
const frozen = (replicas, meanwhile) => whileFrozen(pidsOf(replicas), meanwhile);
const UNDISTURBED = { sibling: ['200'], revoked: ['401 token_revoked'] };

describe.each([
  ['killed', killed],
  ['frozen', frozen],
])('with ext-authz %s', (_, during) => {
  test('one of two: no request fails, and a logout takes effect within the second', async () => {
    const luis = await register(system);
    const outcomes = await expectPromisesKept(system, () =>
      during([system.extAuthzs[0]], async () => {
        await logOut(system, luis);
        await waitTheSecond(system);
        expect(tally(await atOnce(10, () => system.get('/api/teams', { token: luis.token })))).toEqual({
          '401 token_revoked': 10,
        });
      }),
    );
    expect(outcomes).toMatchObject({ ...UNDISTURBED, me: ['200'] });
  });

  test('both: within the second protected routes answer 503, and people still log in and refresh', async () => {
    const luis = await register(system);
    const outcomes = await expectPromisesKept(system, ({ token }) =>
      during(system.extAuthzs, async () => {
        await waitTheSecond(system);
        for (const agent of system.workers) {
          expectError(await system.get('/api/teams', { token, agent }), 'auth_unavailable');
        }
        expect((await tryLogIn(system, luis)).status).toBe(200);
      }),
    );
    expect(outcomes.refresh).toEqual(['200']);
  });
});

describe('with identity killed', () => {
  test('one of two: the other takes every new request, and the feed', async () => {
    let luis = await register(system);
    const outcomes = await expectPromisesKept(system, () =>
      killed([system.identities[0]], async () => {
        for (let n = 0; n < 10; n++) luis = await refresh(system, luis);
        await logOut(system, luis);
        await waitTheSecond(system);
        await expectRevokedEverywhere(system, luis.token);
      }),
    );
    expect(outcomes).toMatchObject({ ...UNDISTURBED, me: ['200'] });
  });

  test('both: the siblings keep serving, and login and refresh answer 503', async () => {
    const luis = await register(system);
    const outcomes = await expectPromisesKept(system, () =>
      killed(system.identities, async () => {
        expectError(await tryLogIn(system, luis), 'service_unavailable');
        expectError(await tryRefresh(system, luis), 'service_unavailable');
      }),
    );
    expect(outcomes).toMatchObject(UNDISTURBED);
    expect((await tryRefresh(system, luis)).status).toBe(200);
  });
});

describe('with identity frozen', () => {
  const whileStuck = (replicas, meanwhile) => withShortTimeouts(system, () => frozen(replicas, meanwhile));

  test('one of two: a request that lands on it gets 504, and the other serves and takes the feed', async () => {
    const luis = await register(system);
    const outcomes = await expectPromisesKept(system, () =>
      whileStuck([system.identities[0]], async () => {
        await eventually(async () => {
          const responses = await atOnce(8, () => system.get('/api/identity/me', { token: luis.token }));
          expect(Object.keys(tally(responses))).toEqual(['200', '504 service_timeout']);
        });
        await eventually(async () => {
          expect(outcomeOf(await system.post('/api/identity/logout', { token: luis.token }))).toMatch(/^(204|401)/);
        });
        await eventually(() => expectRevokedEverywhere(system, luis.token));
      }),
    );
    expect(outcomes).toMatchObject(UNDISTURBED);
  });

  test('both: login and refresh get 504, and waking up does not use the cookie that the person kept', async () => {
    const luis = await register(system);
    const outcomes = await expectPromisesKept(system, () =>
      whileStuck(system.identities, async () => {
        for (const response of await Promise.all([tryLogIn(system, luis), tryRefresh(system, luis)])) {
          expectError(response, 'service_timeout');
        }
        // Envoy may answer a moment before it hangs up on identity.
        await sleep(250);
      }),
    );
    expect(outcomes).toMatchObject(UNDISTURBED);
    expect(outcomeOf(await tryRefresh(system, luis))).toBe('200');
  });
});
