import { setTimeout as sleep } from 'node:timers/promises';
import { LEASE } from '../common/lease';
import { FEED_PATH, feedCredential, type FeedPage } from '../common/revocations';
import { ourGateway } from './gateway/ours';
import { startUpstream } from './gateway/upstream';
import { PATH } from './gateway/wrk';
import { logouts } from './identity/endpoints';
import { httpClient } from './measure/http-client';
import { figure, printTable, ratio, withSpread } from './measure/report';
import { interleave, median } from './measure/rounds';
import { residentMb } from './measure/usage';
import { execute, SETTLE, startDatabaseServer } from './system/database';
import { identityClient, startSystem } from './system/parts';
import { addPeople, bearerOf, KEYS } from './system/people';
import type { Run } from './system/run';

const PEOPLE = 10_000;
const LOGOUTS_IN_A_ROUND = 3;

const addRevocations = (url: string, count: number) =>
  execute(url, [
    `INSERT INTO revocations (subject, user_id, version, revoked_at, expires_at)
     SELECT 'user:' || id, id, 1, now(), now() + interval '2 hours'
     FROM generate_series(${2 * PEOPLE + 1}, ${2 * PEOPLE + count}) AS id`,
    ...SETTLE,
  ]);

async function prepare(run: Run, given: { databaseUrl: string; upstreamUrl: string; live: number }) {
  const stack = await startSystem(run, given);
  await addPeople(given.databaseUrl, PEOPLE);
  await addRevocations(given.databaseUrl, given.live);
  const gateway = run.keep(httpClient((await ourGateway(stack)).url));
  const feed = run.keep(
    httpClient(stack.identities[0].operationsUrl, { authorization: `Bearer ${feedCredential(KEYS[0])}` }),
  );
  let person = 0;
  const logOut = logouts(identityClient(run, stack.identities[0]), () => person);

  let cursor = '';
  async function catchUp(): Promise<void> {
    const { body } = await feed.send({ path: `${FEED_PATH}?cursor=${encodeURIComponent(cursor)}` });
    const page = JSON.parse(body) as FeedPage;
    cursor = page.cursor;
    if (page.more) await catchUp();
  }
  await catchUp();

  // Only this person sends requests, and on one connection, so nobody else's renews the lease early.
  async function revokeOne(): Promise<{ feedMs: number; refusedAfterMs: number }> {
    const headers = { authorization: bearerOf(++person) };
    const ask = (expect: number[]) => gateway.send({ path: PATH, headers, expect });
    // Long enough for the worker to remember the token, and ending anywhere between two leases.
    const logOutAt = performance.now() + (1.5 + Math.random()) * LEASE.renewMs;
    while (performance.now() < logOutAt) {
      await ask([200]);
      await sleep(10);
    }
    await logOut();
    const loggedOut = performance.now();
    await catchUp();
    const feedMs = performance.now() - loggedOut;
    while ((await ask([200, 401])).status === 200) await sleep(2);
    return { feedMs, refusedAfterMs: performance.now() - loggedOut };
  }

  return async () => {
    const each = [];
    while (each.length < LOGOUTS_IN_A_ROUND) each.push(await revokeOne());
    const delays = each.map(({ refusedAfterMs }) => refusedAfterMs);
    const memoryMb = residentMb([stack.extAuthzs[0].process]);
    return { feedMs: median(each.map(({ feedMs }) => feedMs)), delays, memoryMb };
  };
}

/** What one more revocation costs, and how soon it holds, among few live ones and among many. */
export async function revocation(run: Run): Promise<void> {
  const upstreamUrl = (await startUpstream(run)).url;
  const server = await startDatabaseServer(run);
  const among = async (live: number) => prepare(run, { databaseUrl: await server.create(), upstreamUrl, live });
  const { few, many } = await interleave(run.rounds, { few: await among(10), many: await among(100_000) });

  const feedTimes = (samples: typeof few) => samples.map(({ feedMs }) => feedMs);
  const row = (samples: typeof few) => {
    const delays = samples.flatMap((sample) => sample.delays);
    return {
      'feed read ms': withSpread(feedTimes(samples)),
      ratio: samples === few ? '1' : ratio(feedTimes(samples), feedTimes(few)),
      '401 after, median ms': figure(median(delays)),
      'longest ms': figure(Math.max(...delays)),
      'ext-authz MB': figure(Math.max(...samples.map(({ memoryMb }) => memoryMb))),
    };
  };
  printTable('Live revocations', { 'From 10': row(few), 'From 100,000': row(many) });
}
