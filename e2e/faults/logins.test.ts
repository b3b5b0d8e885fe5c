import { query } from '../support/database';
import { eventually, expectError } from '../support/http';
import { metric } from '../support/metrics';
import { refresh, register, tryLogIn } from '../support/people';
import { useSystem } from '../support/stack';
import { atOnce, outcomeOf, tally } from '../support/traffic';

const QUEUE_LIMIT = 200;
// More than the gateway has connections to identity.
const PEOPLE = 1_500;

// A lighter hash and half of the default queue, so that a loaded machine empties it within the route's time-out.
const system = useSystem({
  environment: { BCRYPT_COST: '6', HASH_CONCURRENCY: '1', HASH_QUEUE_LIMIT: `${QUEUE_LIMIT}`, LOG_LEVEL: 'warn' },
});
let ana;

beforeAll(async () => {
  ana = await register(system);
  await query(
    system.database.url,
    `INSERT INTO users (email, password, role, status)
     SELECT n || '@x.co', password, role, status FROM users, generate_series(0, $2) n WHERE id = $1`,
    [ana.id, PEOPLE],
  );
});

const queueLength = () => metric(system.identities[0], 'techcup_hash_queue_length');
const logInPerson = (n) => tryLogIn(system, { email: `${n}@x.co`, password: ana.password });

test('200 logins at once all get in, and a refresh overtakes those that wait', async () => {
  let finished = 0;
  const logins = atOnce(200, (n) => logInPerson(n).finally(() => finished++));
  await eventually(async () => expect(await queueLength()).toBeGreaterThan(100));

  const finishedBefore = finished;
  ana = await refresh(system, ana);
  const finishedMeanwhile = finished - finishedBefore;

  expect(tally(await logins)).toEqual({ 200: 200 });
  expect(finishedMeanwhile).toBeLessThan(50);
});

test('a flood of logins gets 503 with Retry-After from a bounded queue, and sessions go on', async () => {
  let flooding = true;
  const flood = atOnce(PEOPLE, logInPerson).finally(() => (flooding = false));
  const lengths = [];
  while (flooding) {
    ana = await refresh(system, ana);
    expect(outcomeOf(await system.get('/api/teams', { token: ana.token }))).toBe('200');
    lengths.push(await queueLength());
  }

  const responses = await flood;
  expect(tally(responses)).toEqual({ 200: expect.any(Number), '503 service_busy': expect.any(Number) });
  for (const refusal of responses.filter(({ status }) => status !== 200)) {
    expectError(refusal, 'service_busy');
    expect(Number(refusal.headers['retry-after'])).toBeGreaterThan(0);
  }
  // The gauge also counts the two that have left the queue and wait for the thread.
  expect(Math.max(...lengths)).toBeLessThanOrEqual(QUEUE_LIMIT + 2);
  expect(await queueLength()).toBe(0);
  expect((await tryLogIn(system, ana)).status).toBe(200);
}, 120_000);
