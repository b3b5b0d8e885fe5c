import { createKeyring } from '../../common/tokens';
import { Follower } from '../follower';
import { RecentRevocations } from '../recent-revocations';
import { TrustedKeys } from '../trusted-keys';

export const secrets = createKeyring({ JWT_SECRET: 'k'.repeat(32), JWT_EXTRA_SECRETS: [] });
export const START = 1_800_000_000_000;

export const claims = (changes = {}) => ({
  sub: '7',
  email: 'ana@x.co',
  role: 'PLAYER',
  iat: START / 1000,
  exp: START / 1000 + 900,
  ver: 0,
  sid: 'phone',
  ...changes,
});

export const logout = (changes = {}) => ({
  kind: 'user',
  userId: '7',
  version: 1,
  at: START,
  until: START + 900_000,
  ...changes,
});

/** A follower on a clock that the test moves, with a feed whose next page the test gives. */
export function followerParts() {
  const clock = { ms: START, now: () => clock.ms, monotonic: () => clock.ms };
  const log = { info: jest.fn(), warn: jest.fn(), error: jest.fn(), debug: jest.fn() };
  const readFeed = jest.fn();
  const recent = new RecentRevocations(clock);
  const keys = new TrustedKeys(secrets, jest.fn());
  const follower = new Follower({ readFeed, keys, recent, clock, log });
  return {
    ...{ clock, log, readFeed, keys, recent, follower },
    async receive(page = {}) {
      readFeed.mockResolvedValueOnce({ entries: [], cursor: 'next', reset: false, more: false, ...page });
      await follower.poll();
    },
    async fail() {
      readFeed.mockRejectedValueOnce(new Error('refused'));
      await follower.poll();
    },
  };
}
