import { LEASE } from '../common/lease';
import { EVERYONE } from '../common/revocations';
import { signAccessToken } from '../common/tokens';
import { grantLease } from './lease';
import { claims, followerParts, logout, secrets, START } from './testing/parts';
import { TrustedKeys } from './trusted-keys';

const bearer = (changes?) => `Bearer ${signAccessToken(claims(changes), secrets)}`;

async function settled() {
  const parts = followerParts();
  await parts.receive({ reset: true });
  const pass = async (ms) => {
    parts.clock.ms += ms;
    await parts.receive();
  };
  await pass(LEASE.reportMs);
  const lines = async (...tokens) => (await grantLease(tokens, parts))?.match(/.+/g).map((line) => line.split('\t'));
  const terms = async () => (await lines())?.[0];
  return { ...parts, pass, lines, terms };
}

test('the lease’s terms let no revocation slip between two leases, or wait a second', () => {
  expect(LEASE.reportMs).toBeGreaterThanOrEqual(LEASE.freshMs + LEASE.leaseMs + LEASE.gapMs);
  expect(LEASE.freshMs + LEASE.leaseMs).toBeLessThan(1_000);
});

test('a lease allows the good tokens, and says nothing of the others', async () => {
  const { lines, receive } = await settled();
  await receive({ entries: [logout()] });
  const good = bearer({ sub: '5', email: 'ñ\t\n@x.co' });
  expect(await lines('', 'Bearer junk', bearer(), bearer({ sub: '6', exp: START / 1000 }), good)).toEqual([
    [expect.stringMatching(/^[0-9a-f]+$/), '7'],
    [good, `${900_000 - LEASE.reportMs}`, '5', 'PLAYER', '%C3%B1%09%0A@x.co'],
  ]);
});

test('a lease names a revoked user for as long as a worker could still need to hear it', async () => {
  const { terms, receive, pass } = await settled();
  expect((await terms())[1]).toBe('');
  await receive({ entries: [logout(), { kind: 'session', userId: '8', sessionId: 's', until: 0 }] });
  await pass(LEASE.reportMs);
  expect((await terms())[1]).toBe('7,8');
  await pass(1);
  expect((await terms())[1]).toBe('');
});

test('there is no lease before the first copy of the revocations', async () => {
  expect(await grantLease([], followerParts())).toBeUndefined();
});

test('there is no lease while the feed lags', async () => {
  const { terms, clock } = await settled();
  clock.ms += LEASE.freshMs + 1;
  expect(await terms()).toBeUndefined();
});

test.each([
  ['a full copy', { reset: true }],
  ['too many revocations to name', { entries: Array.from({ length: 501 }, (_, n) => logout({ userId: `${n}` })) }],
  ['a revocation of everyone', { entries: [logout({ userId: EVERYONE })] }],
])('after %s there is no lease until every worker has forgotten everything', async (_, page) => {
  const { terms, receive, pass } = await settled();
  await receive(page);
  await pass(LEASE.reportMs - 1);
  expect(await terms()).toBeUndefined();
  await pass(1);
  expect(await terms()).toBeDefined();
});

test('a lease carries the mark of the keys that are in force', async () => {
  const { terms, receive } = await settled();
  const [before] = await terms();
  await receive({ keys: { publicKeys: [], secretIds: [] } });
  expect((await terms())[0]).not.toBe(before);
});

test('a token whose key is withdrawn while the lease is written is not remembered under the new mark', async () => {
  const { lines, terms, keys } = await settled();
  const [before] = await terms();
  const granted = lines(bearer());
  keys.follow({ publicKeys: [], secretIds: [] });
  expect(await granted).toEqual([[before, ''], expect.arrayContaining([bearer()])]);
});

test.each([
  ['does not answer', () => new Promise(() => {})],
  ['has a clock that is behind', async () => ({ claims: claims({ exp: START / 1000 }) })],
])('a token is left out of the lease when only identity can check it, and that %s', async (_, askIdentity) => {
  const keys = new TrustedKeys([], askIdentity);
  keys.follow({ publicKeys: [], secretIds: ['identity’s'] });
  expect(await grantLease([bearer()], { ...(await settled()), keys })).toBe(`${keys.mark}\t\n`);
});
