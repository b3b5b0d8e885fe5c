import { startEnvoy } from '../../cli/local/envoy';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { eventually, expectError, send } from '../support/http';
import { CHEAP_ACCOUNTS, logOut, register, sessionOf, tryLogIn, tryRefresh } from '../support/people';
import { INTERNAL_SECRET, JWT_SECRET, tokenFor, useSystem } from '../support/stack';
import { steadyTraffic } from '../support/traffic';

const OLD = { key: JWT_SECRET, internal: INTERNAL_SECRET };
const NEW = { key: 'the signing key that replaces the first', internal: 'the next internal secret' };

const system = useSystem({ replicas: 2, environment: CHEAP_ACCOUNTS });

/** Stands for the gateway's Service: requests go to whichever Envoy is current. */
const front = {
  gateways: [],
  get: (path, request) => send(front.url, { path, ...request }),
  post: (path, request) => send(front.url, { method: 'POST', path, ...request }),
};
beforeAll(() => Object.assign(front, { url: system.url, gateways: [system.envoy] }));
afterAll(() => Promise.all(front.gateways.map((envoy) => envoy.stop())));

// Envoy reads the internal secret only when it starts.
async function startGateway(internalSecret) {
  const address = async () => ({ host: '127.0.0.1', port: await freePort() });
  const ports = { listen: await address(), operations: await address(), adminPort: await freePort() };
  const binary = await provideEnvoy(process.env);
  front.gateways.push(await startEnvoy({ binary, gateway: { ...system.gateway, ...ports }, internalSecret }));
  front.url = `http://127.0.0.1:${ports.listen.port}`;
}

function routeTo(replicas) {
  const identity = { addresses: replicas.map(({ port }) => ({ host: '127.0.0.1', port })) };
  return front.gateways.at(-1).update({ table: system.gateway.table, backends: { identity } });
}

/** One replica after the other, each leaving the Service before it stops, as in a cluster. */
async function rollOut({ use, accept }, traffic) {
  const settings = {
    JWT_SECRET: use.key,
    // The old key has a comma in it.
    JWT_EXTRA_SECRETS: accept && JSON.stringify([accept.key]),
    INTERNAL_SECRET: use.internal,
    INTERNAL_EXTRA_SECRETS: accept?.internal,
  };
  for (const [n, replica] of system.identities.entries()) {
    await routeTo(system.identities.filter((other) => other !== replica));
    await traffic.nextRound();
    await Promise.all([replica.restart(settings), system.extAuthzs[n].restart(settings)]);
    await routeTo(system.identities);
    await traffic.nextRound();
  }
}

test('the signing key and the internal secret are changed in three steps, and no request fails', async () => {
  let ana = await register(front);
  const luis = await register(front);
  const traffic = steadyTraffic({
    sibling: () => front.get('/api/teams', { token: ana.token }),
    me: () => front.get('/api/identity/me', { token: ana.token }),
    login: () => tryLogIn(front, luis),
    async refresh() {
      const response = await tryRefresh(front, ana);
      if (response.status === 200) ana = sessionOf(response, ana);
      return response;
    },
  });
  let outcomes;
  try {
    await rollOut({ use: OLD, accept: NEW }, traffic);
    await startGateway(NEW.internal);
    await rollOut({ use: NEW, accept: OLD }, traffic);
    expect((await front.get('/api/identity/me', { token: luis.token })).status).toBe(200);
    await rollOut({ use: NEW }, traffic);
  } finally {
    outcomes = await traffic.stop();
  }
  expect(outcomes).toEqual({ sibling: ['200'], me: ['200'], login: ['200'], refresh: ['200'] });

  expect(system.siblings.teams.last().headers['x-internal-secret']).toEqual([NEW.internal]);
  expectError(await tryLogIn(system, luis), 'gateway_required');
  expect((await front.get('/api/teams', { token: tokenFor({}, NEW.key) })).status).toBe(200);
  expectError(await front.get('/api/teams', { token: luis.token }), 'invalid_token');
  expect((await tryRefresh(front, luis)).status).toBe(200);

  // The feed's credential comes from the signing key.
  await logOut(front, ana);
  await eventually(async () => expectError(await front.get('/api/teams', { token: ana.token }), 'token_revoked'));
}, 240_000);
