import { setTimeout as sleep } from 'node:timers/promises';
import { expectError, send } from './http';
import { INTERNAL_SECRET, tokenFor, useSystem } from './stack';
import { connectToEachWorker } from './workers';

const REVOCATION_MS = 1_000;

/** As `useSystem`, with two replicas of each service, and in `workers` a connection to each of Envoy's workers. */
export function useReplicatedSystem(options) {
  const system = useSystem(async () => ({
    replicas: 2,
    ...(typeof options === 'function' ? await options() : options),
  }));
  beforeAll(async () => {
    system.workers = await connectToEachWorker(system);
  });
  return system;
}

/** Calls one replica of identity or ext-authz as Envoy would, for a test that must choose which one answers. */
export const callReplica = ({ port }, request) =>
  send(`http://127.0.0.1:${port}`, { ...request, headers: { 'x-internal-secret': INTERNAL_SECRET } });

/** What each worker and each ext-authz says of a token: `allowed`, or the code of the refusal. */
export async function verdicts(system, token) {
  const responses = await Promise.all([
    ...system.workers.map((agent) => system.get('/api/competition', { token, agent })),
    ...system.extAuthzs.map((replica) => callReplica(replica, { path: '/', token })),
  ]);
  return [...new Set(responses.map(({ status, body }) => (status === 200 ? 'allowed' : body.code)))];
}

export async function expectAllowedEverywhere(system, ...tokens) {
  for (const token of tokens) expect(await verdicts(system, token)).toEqual(['allowed']);
}

export async function expectRevokedEverywhere(system, ...tokens) {
  for (const token of tokens) expect(await verdicts(system, token)).toEqual(['token_revoked']);
}

/** Identity reads the database, so it has no second's grace. */
export async function expectRevokedAtIdentity(system, token) {
  for (const replica of system.identities) {
    expectError(await callReplica(replica, { path: '/api/identity/me', token }), 'token_revoked');
  }
}

/**
 * Waits out the second that a revocation may take. Someone else keeps every worker's lease alive meanwhile, so that a
 * worker has to be told to forget.
 */
export async function waitTheSecond(system, token = tokenFor()) {
  for (const end = Date.now() + REVOCATION_MS; Date.now() < end; await sleep(20)) {
    await Promise.all(system.workers.map((agent) => system.get('/api/competition', { token, agent })));
  }
}
