import { LEASE } from '../common/lease';
import { memoWriter } from './memo';
import { followerParts, logout } from './testing/parts';

const person = { id: '5', role: 'PLAYER', email: 'a@x.co' };
const allowance = { askedAt: '123', authorization: 'Bearer t', validForMs: 10.5, person };

async function settled() {
  const parts = followerParts();
  await parts.receive({ reset: true });
  const pass = async (ms) => {
    parts.clock.ms += ms;
    await parts.receive();
  };
  await pass(LEASE.reportMs);
  const fields = (changes) => memoWriter(parts)({ ...allowance, ...changes })?.split('\t');
  return { ...parts, pass, fields };
}

test('the lease’s terms let no revocation slip between two memos, or wait a second', () => {
  expect(LEASE.reportMs).toBeGreaterThanOrEqual(LEASE.freshMs + LEASE.leaseMs + LEASE.gapMs);
  expect(LEASE.freshMs + LEASE.leaseMs).toBeLessThan(1_000);
});

test('a memo names a revoked user for as long as a worker could still need to hear it', async () => {
  const { fields, receive, pass } = await settled();
  expect(fields()).toEqual([
    '123',
    expect.stringMatching(/^[0-9a-f]+$/),
    '',
    '10',
    '5',
    'PLAYER',
    'a@x.co',
    'Bearer t',
  ]);
  await receive({ entries: [logout(), { kind: 'session', userId: '8', sessionId: 's', until: 0 }] });
  await pass(LEASE.reportMs);
  expect(fields()[2]).toBe('7,8');
  await pass(1);
  expect(fields()[2]).toBe('');
});

test('there is no memo while the feed lags', async () => {
  const { fields, clock } = await settled();
  clock.ms += LEASE.freshMs + 1;
  expect(fields()).toBeUndefined();
});

test.each([
  ['a full copy', { reset: true }],
  ['too many revocations to name', { entries: Array.from({ length: 501 }, (_, n) => logout({ userId: `${n}` })) }],
])('after %s there is no memo until every worker has forgotten everything', async (_, page) => {
  const { fields, receive, pass } = await settled();
  await receive(page);
  await pass(LEASE.reportMs - 1);
  expect(fields()).toBeUndefined();
  await pass(1);
  expect(fields()).toBeDefined();
});

test('an outsized token is not offered for remembering', async () => {
  expect((await settled()).fields({ authorization: 'x'.repeat(2_000) })).toBeUndefined();
});

test('a memo carries the mark of the keys that are in force', async () => {
  const { fields, receive } = await settled();
  const [, before] = fields();
  await receive({ keys: { publicKeys: [], secretIds: [] } });
  expect(fields()[1]).not.toBe(before);
});
