import { claims, followerParts, logout } from './testing/parts';

test('it is ready only after the last page of its first copy', async () => {
  const { follower, receive, fail, readFeed } = followerParts();
  await fail();
  await receive({ reset: true, more: true, entries: [logout()], cursor: 'page 2' });
  expect(follower.ready).toBe(false);
  await receive();
  expect(follower.ready).toBe(true);
  expect(follower.revokes(claims())).toBe(true);
  expect(readFeed.mock.calls.map(([{ cursor }]) => cursor)).toEqual([undefined, undefined, 'page 2']);
});

test('when the feed stops it keeps what it knows, says so once, and says when it is back', async () => {
  const { follower, receive, fail, clock, log } = followerParts();
  await receive({ reset: true, entries: [logout()] });
  await fail();
  expect(log.warn).not.toHaveBeenCalled();
  clock.ms += 5_000;
  await fail();
  await fail();
  expect([follower.ready, follower.ageMs, follower.revokes(claims())]).toEqual([true, 5_000, true]);
  await receive();
  expect(follower.ageMs).toBe(0);
  expect(log.warn.mock.calls.map((call) => call.at(-1))).toEqual([
    expect.stringContaining('unavailable'),
    expect.stringContaining('back'),
  ]);
});

test('a new full copy replaces the old one only once it is whole', async () => {
  const { follower, receive } = followerParts();
  const revoked = () => ['7', '8'].filter((sub) => follower.revokes(claims({ sub })));
  await receive({ reset: true, entries: [logout()] });
  await receive({ reset: true, more: true, entries: [logout({ userId: '8' })] });
  expect(revoked()).toEqual(['7', '8']);
  await receive();
  expect(revoked()).toEqual(['8']);
});

test('its age counts from the question, because the answer may have been slow', async () => {
  const { follower, readFeed, clock } = followerParts();
  readFeed.mockImplementation(async () => {
    clock.ms += 300;
    return { entries: [], cursor: 'next', reset: true, more: false };
  });
  await follower.poll();
  expect(follower.ageMs).toBe(300);
});
