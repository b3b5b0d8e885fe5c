import pg from 'pg';
import { useIdentity } from '../../testing/replica';
import { localTime, startOfDay } from './days';
import { signInsByDay } from './sign-ins';

const { world, identity } = useIdentity({ TZ: 'Asia/Kathmandu' });

const ADD = 'INSERT INTO audit_logs (action, timestamp) SELECT * FROM unnest($1::text[], $2::timestamptz[])';
const counts = async () => (await signInsByDay(identity.context, 3)).map((day) => [day.successes, day.failures]);

test.each([
  ['2026-03-31', 'America/Bogota', '2026-03-31T05:00:00.000Z'],
  ['2026-03-31', 'Asia/Kathmandu', '2026-03-30T18:15:00.000Z'],
  ['2026-03-31', 'UTC', '2026-03-31T00:00:00.000Z'],
  // Midnight was skipped, taken back, and repeated.
  ['2024-09-08', 'America/Santiago', '2024-09-08T04:00:00.000Z'],
  ['2024-04-07', 'America/Santiago', '2024-04-07T04:00:00.000Z'],
  ['2024-11-03', 'America/Havana', '2024-11-03T04:00:00.000Z'],
])('%s starts in %s at %s', (day, zone, start) => {
  expect(startOfDay(day, zone).toISOString()).toBe(start);
});

test("sign-ins are counted by the zone's days, whoever writes them, and none waits for another", async () => {
  const today = startOfDay(localTime(world.clock.now(), 'Asia/Kathmandu').slice(0, 10), 'Asia/Kathmandu');
  const yesterday = new Date(today.getTime() - 1);
  await world.sql(ADD, [
    ['LOGIN', 'LOGIN', 'LOGIN_FAILED', 'LOGOUT', 'LOGIN', 'LOGIN'],
    [yesterday, today, yesterday, today, null, '2001-01-01'],
  ]);
  await identity.admin();
  await identity.login({ email: 'nobody@example.edu' });
  expect(await counts()).toEqual([
    [0, 0],
    [1, 1],
    [2, 1],
  ]);

  const slow = new pg.Client(world.databaseUrl);
  await slow.connect();
  await slow.query('BEGIN');
  await slow.query(ADD, [['LOGIN'], [new Date(world.clock.now())]]);
  await identity.admin();
  await slow.query('COMMIT');
  await slow.end();
  expect((await counts()).at(-1)).toEqual([4, 1]);
});
