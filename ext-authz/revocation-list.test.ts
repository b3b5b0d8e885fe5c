import fc from 'fast-check';
import { EVERYONE } from '../common/revocations';
import { RevocationList } from './revocation-list';
import { claims, logout, START } from './testing/parts';

function listOf(...entries) {
  const list = new RevocationList();
  entries.forEach((entry) => list.add(entry));
  return list;
}

test('a login in the same second as a logout works, and the token from before does not', () => {
  const list = listOf(logout());
  expect(list.revokes(claims({ ver: 0 }))).toBe(true);
  expect(list.revokes(claims({ ver: 1 }))).toBe(false);
  expect(list.revokes(claims({ sub: '8' }))).toBe(false);
});

test('a token with only the six claims is revoked up to the second of the logout', () => {
  const list = listOf(logout({ at: START + 300 }));
  const issued = (second) => claims({ ver: undefined, sid: undefined, iat: START / 1000 + second });
  expect([-1, 0, 1].map((second) => list.revokes(issued(second)))).toEqual([true, true, false]);
});

test('a restore ends everyone’s tokens up to its second, whatever their version', () => {
  const list = listOf(logout({ userId: EVERYONE, version: 0, at: START + 300 }));
  const issued = (second) => claims({ ver: 99, iat: START / 1000 + second });
  expect([-1, 0, 1].map((second) => list.revokes(issued(second)))).toEqual([true, true, false]);
});

test('ending one session leaves the person’s others alone', () => {
  const list = listOf({ kind: 'session', userId: '7', sessionId: 'phone', until: START + 900_000 });
  expect(['phone', 'laptop'].map((sid) => list.revokes(claims({ sid })))).toEqual([true, false]);
});

test('in any order of arrival, an entry holds while its tokens live, and goes within a minute after', () => {
  const small = fc.integer({ min: 1, max: 3 });
  const until = fc.integer({ min: START, max: START + 600_000 });
  const entry = fc.oneof(
    fc.record({ kind: fc.constant('user'), userId: small.map(String), version: small, at: until, until }),
    fc.record({ kind: fc.constant('session'), userId: fc.constant('9'), sessionId: small.map(String), until }),
  );
  const tokenOf = (e) => claims(e.kind === 'user' ? { sub: e.userId, ver: e.version - 1 } : { sid: e.sessionId });
  const property = fc.property(fc.array(entry), until, (entries, now) => {
    const list = listOf(...entries);
    list.expire(now);
    expect(entries.filter((e) => e.until > now && !list.revokes(tokenOf(e)))).toEqual([]);
    list.expire(Math.max(...entries.map((e) => e.until)) + 60_000);
    expect(list.size).toBe(0);
  });
  fc.assert(property, { seed: 1 });
});
