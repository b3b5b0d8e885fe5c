import { Registry } from 'prom-client';
import request from 'supertest';
import { LEASE } from '../common/lease';
import { signAccessToken } from '../common/tokens';
import { authorizationListener } from './listener';
import { registerMetrics } from './metrics';
import { claims, followerParts, logout, secrets } from './testing/parts';

function service() {
  const parts = followerParts();
  const registry = new Registry();
  const listener = authorizationListener({
    ...parts,
    count: registerMetrics(registry, parts.follower),
  });
  const ask = (changes) =>
    request(listener)
      .get('/')
      .auth(signAccessToken(claims(changes), secrets), { type: 'bearer' });
  return { ...parts, registry, listener, ask };
}

test('before its first copy of the revocations, a good token gets 503 and never 401', async () => {
  const { status, body } = await service().ask();
  expect([status, body.code]).toEqual([503, 'auth_unavailable']);
});

test('a fault of its own refuses the request', async () => {
  const { ask, receive, log, keys } = service();
  jest.spyOn(keys, 'verify').mockRejectedValue(new Error('broken'));
  await receive({ reset: true });
  const { status, headers } = await ask();
  expect([status, headers['x-user-id']]).toEqual([503, undefined]);
  expect(log.error).toHaveBeenCalledTimes(1);
});

test('metrics count each outcome, and give the age of the feed', async () => {
  const { ask, receive, registry, clock } = service();
  await receive({ reset: true, entries: [logout()] });
  clock.ms += 2_500;
  await ask({ ver: 1 }).expect(200).expect('x-user-id', '7');
  await ask({ ver: 0 }).expect(401);
  expect((await registry.metrics()).split('\n')).toEqual(
    expect.arrayContaining([
      'techcup_authz_decisions_total{outcome="allowed"} 1',
      'techcup_authz_decisions_total{outcome="token_revoked"} 1',
      'techcup_authz_decisions_total{outcome="token_expired"} 0',
      'techcup_revocation_feed_age_seconds 2.5',
      'techcup_revocations 1',
    ]),
  );
});

test('the work of one lease is bounded, and is not counted as decisions', async () => {
  const { listener, receive, registry, clock } = service();
  await receive({ reset: true });
  clock.ms += LEASE.reportMs;
  await receive();
  const line = `Bearer ${signAccessToken(claims(), secrets)}\n`;
  const ask = (lines) => request(listener).post(LEASE.path).type('text').send(line.repeat(lines)).buffer();
  const { text } = await ask(LEASE.tokensAtOnce + 1).expect(200);
  expect(text.match(/^Bearer /gm)).toHaveLength(LEASE.tokensAtOnce);
  await ask(10 * LEASE.tokensAtOnce).expect(204);
  expect(await registry.metrics()).toContain('techcup_authz_decisions_total{outcome="allowed"} 0');
});
