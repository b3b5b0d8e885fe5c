import { answersOk } from '../../cli/local/ports';
import { eventually, expectError } from '../support/http';
import { metric, untilRemembered } from '../support/metrics';
import { logOut, register, tryRefresh } from '../support/people';
import {
  callReplica,
  expectAllowedEverywhere,
  expectRevokedAtIdentity,
  expectRevokedEverywhere,
  useReplicatedSystem,
  waitTheSecond,
} from '../support/replicas';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';
import { useFeedRelay } from './relay';

const system = useReplicatedSystem({ environment: FAULT_SETTINGS });
const relay = useFeedRelay(system);

const feedAges = () => Promise.all(system.extAuthzs.map((one) => metric(one, 'techcup_revocation_feed_age_seconds')));

test.each([
  ['cut', relay.cut],
  ['half-open', relay.goSilent],
])('a logout while the feed is %s holds at identity at once, and at the gateway on recovery', async (_, interrupt) => {
  const luis = await register(system);
  for (const worker of system.workers) await untilRemembered(system, luis.token, worker);
  const logStart = system.log.length;
  const untilBothLog = (text) =>
    eventually(() => {
      expect(system.log.slice(logStart).filter((line) => line.includes(text)).length).toBeGreaterThanOrEqual(2);
    });

  const outcomes = await expectPromisesKept(system, async () => {
    interrupt();
    await logOut(system, luis);
    await expectRevokedAtIdentity(system, luis.token);
    expectError(await system.get('/api/identity/me', { token: luis.token }), 'token_revoked');
    expectError(await tryRefresh(system, luis), 'invalid_refresh_token');

    await untilBothLog('the revocation feed is unavailable: newly revoked tokens still pass');
    expect(Math.min(...(await feedAges()))).toBeGreaterThan(1);
    await expectAllowedEverywhere(system, luis.token);

    relay.mend();
    await untilBothLog('the revocation feed is back');
    await waitTheSecond(system);
    await expectRevokedEverywhere(system, luis.token);
    await eventually(async () => expect(Math.max(...(await feedAges()))).toBeLessThan(1));
  });
  expect(outcomes).toMatchObject({ sibling: ['200'], me: ['200'], refresh: ['200'], revoked: ['401 token_revoked'] });
});

test('an ext-authz that starts without the feed is not ready, says 503, and leaves requests to the other', async () => {
  const [replica] = system.extAuthzs;
  const outcomes = await expectPromisesKept(system, async ({ token, traffic }) => {
    relay.cut();
    await replica.stop();
    const ready = replica.restart();
    await eventually(async () => {
      const { status, body } = await callReplica(replica, { path: '/', token });
      expect({ status, code: body.code }).toEqual({ status: 503, code: 'auth_unavailable' });
    });
    expect(await answersOk(`${replica.operationsUrl}/readyz`)).toBe(false);
    await traffic.nextRound();
    relay.mend();
    await ready;
  });
  expect(outcomes).toMatchObject({ sibling: ['200'], revoked: ['401 token_revoked'] });
});
