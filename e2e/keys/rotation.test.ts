import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import jwt from 'jsonwebtoken';
import { extAuthzEnvironment } from '../../cli/local/ext-authz-environment';
import { query } from '../support/database';
import { eventually, expectError } from '../support/http';
import { CHEAP_ACCOUNTS, logIn, refresh, register, sessionOf, tryRefresh } from '../support/people';
import {
  callReplica,
  expectAllowedEverywhere,
  useReplicatedSystem,
  verdicts,
  waitTheSecond,
} from '../support/replicas';
import { JWT_SECRET } from '../support/stack';
import { steadyTraffic } from '../support/traffic';
import { startVerifier } from './verifier';

const system = useReplicatedSystem({ environment: { ...CHEAP_ACCOUNTS, JWT_ALGORITHM: 'RS256' } });

const headerOf = (token) => jwt.decode(token, { complete: true }).header;

async function rotate(...flags) {
  const args = [join(__dirname, '../../dist/cli/main.js'), 'keys', 'rotate', ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, args, { env: system.environment, cwd: __dirname });
  return /The key (\w+) signs/.exec(stdout)[1];
}

function routeTo(replicas) {
  const identity = { addresses: replicas.map(({ port }) => ({ host: '127.0.0.1', port })) };
  return system.envoy.update({ table: system.gateway.table, backends: { identity } });
}

/** One replica after the other, so that each mix of old and new serves for a while. */
async function switchTo(JWT_ALGORITHM, traffic) {
  for (const [n, identity] of system.identities.entries()) {
    await routeTo(system.identities.filter((other) => other !== identity));
    await traffic.nextRound();
    // Each ext-authz follows one identity here, where in a cluster it would reach any that is ready.
    await system.extAuthzs[n].stop();
    await identity.restart({ JWT_ALGORITHM });
    await routeTo(system.identities);
    await system.extAuthzs[n].restart(extAuthzEnvironment({ JWT_SECRET, JWT_ALGORITHM }));
    await traffic.nextRound();
  }
}

async function underLoad(moreActions, during) {
  const first = await register(system);
  let latest = first;
  const traffic = steadyTraffic({
    async refresh() {
      const response = await tryRefresh(system, latest);
      if (response.status === 200) latest = sessionOf(response, latest);
      return response;
    },
    first: () => system.get('/api/identity/me', { token: first.token }),
    latest: () => system.get('/api/identity/me', { token: latest.token }),
    ...moreActions(() => latest.token),
  });
  const outcomes = during(traffic, () => headerOf(latest.token))
    .finally(traffic.stop)
    .then(traffic.stop);
  return [...new Set(Object.values(await outcomes).flat())];
}

async function expectInvalidEverywhere(token) {
  expect(await verdicts(system, token)).toEqual(['invalid_token']);
  for (const replica of system.identities) {
    await eventually(async () =>
      expectError(await callReplica(replica, { path: '/api/identity/me', token }), 'invalid_token'),
    );
  }
}

/** Envoy's workers hold the token in memory when this resolves. */
async function untilRemembered(token) {
  const asked = async () => {
    const pages = await Promise.all(
      system.extAuthzs.map(async (one) => (await fetch(`${one.operationsUrl}/metrics`)).text()),
    );
    return pages.map((page) => /outcome="allowed"} (\d+)/.exec(page)[1]).join();
  };
  await eventually(async () => {
    const before = await asked();
    for (const agent of system.workers) await system.get('/api/competition', { token, agent });
    expect(await asked()).toBe(before);
  });
}

test('nothing that ext-authz was given, nor JWT_SECRET, makes a token that passes', async () => {
  const claims = jwt.decode((await register(system)).token);
  const given = extAuthzEnvironment(system.environment);
  expect([given.JWT_SECRET, given.DATA_KEY]).toEqual([undefined, undefined]);
  for (const secret of [given.FEED_CREDENTIAL, JWT_SECRET]) {
    await expectInvalidEverywhere(jwt.sign(claims, secret));
  }
});

test('a leaked key’s tokens end at once, also while they are in use, and sessions go on', async () => {
  const [ana, luis] = [await register(system), await register(system)];
  const traffic = steadyTraffic({
    ...system.workers.map((agent) => () => system.get('/api/competition', { token: ana.token, agent })),
  });
  const kid = await rotate('--leaked').finally(traffic.stop);
  await waitTheSecond(system, (await logIn(system, luis)).token);
  await expectInvalidEverywhere(ana.token);
  expect((await system.get('/.well-known/jwks.json')).body.keys).toEqual([expect.objectContaining({ kid })]);
  await expectAllowedEverywhere(system, (await refresh(system, ana)).token);
});

test('three rotations fail no request, and an independent verifier accepts every token', async () => {
  const verifier = await startVerifier(system.url);
  try {
    expect((await verifier.check(jwt.sign({}, JWT_SECRET))).status).toBe(401);
    const outcomes = await underLoad(
      (token) => ({ verifier: () => verifier.check(token()) }),
      async (traffic, header) => {
        for (let n = 0; n < 3; n++) {
          const kid = await rotate('--notice', '4');
          await eventually(() => expect(header().kid).toBe(kid));
          await traffic.nextRound();
        }
      },
    );
    expect(outcomes).toEqual(['200']);
  } finally {
    await verifier.stop();
  }
}, 120_000);

test('a switch to HS256 and back fails no request, and Envoy forgets HS256 tokens when they are withdrawn', async () => {
  let hs256;
  const outcomes = await underLoad(
    () => ({}),
    async (traffic, header) => {
      await switchTo('HS256', traffic);
      expect(header().alg).toBe('HS256');
      hs256 = (await register(system)).token;
      await switchTo('RS256', traffic);
      expect(header().alg).toBe('RS256');
    },
  );
  expect(outcomes).toEqual(['200']);

  await expectAllowedEverywhere(system, hs256);
  const { token } = await register(system);
  await untilRemembered(hs256);
  await query(system.environment.DATABASE_URL, "DELETE FROM signing_keys WHERE id = 'HS256'");
  await waitTheSecond(system, token);
  await expectInvalidEverywhere(hs256);
}, 240_000);
