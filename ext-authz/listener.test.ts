import { Registry } from 'prom-client';
import request from 'supertest';
import { signAccessToken } from '../common/tokens';
import { authorizationListener } from './listener';
import { registerMetrics } from './metrics';
import { claims, followerParts, logout, secrets } from './testing/parts';

function service(writeMemo = () => undefined) {
  const parts = followerParts();
  const registry = new Registry();
  const listener = authorizationListener({
    ...parts,
    writeMemo,
    count: registerMetrics(registry, parts.follower),
  });
  const ask = (changes) =>
    request(listener)
      .get('/')
      .set('x-techcup-asked-at', '1')
      .auth(signAccessToken(claims(changes), secrets), { type: 'bearer' });
  return { ...parts, registry, ask };
}

test('before its first copy of the revocations, a good token gets 503 and never 401', async () => {
  const { status, body } = await service().ask();
  expect([status, body.code]).toEqual([503, 'auth_unavailable']);
});

test('a fault of its own refuses the request', async () => {
  const { ask, receive, log } = service(() => {
    throw new Error('broken');
  });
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
