import { generateKeyPairSync } from 'node:crypto';
import { createKeyring, signAccessToken } from '../common/tokens';
import { claims, secrets, START } from './testing/parts';
import { TrustedKeys } from './trusted-keys';

const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const publicKeys = [publicKey.export({ format: 'pem', type: 'spki' })];
const [HS256, RS256] = [secrets, [privateKey]].map((ring) => `Bearer ${signAccessToken(claims(), ring)}`);
const ALLOWED = { claims: claims() };

function following(accepted, own = []) {
  const askIdentity = jest.fn().mockResolvedValue(ALLOWED);
  const keys = new TrustedKeys(own, askIdentity);
  keys.follow(accepted);
  const outcomes = () =>
    Promise.all([HS256, RS256].map(async (token) => (await keys.verify(token, START)).fault ?? 'allowed'));
  return { keys, askIdentity, outcomes };
}

test('before the feed has named the keys, a token that may be good is not called invalid', async () => {
  expect(await new TrustedKeys([], jest.fn()).verify(RS256, START)).toEqual({ fault: 'auth_unavailable' });
});

test.each([
  ['names no keys, as an identity that knows only HS256', undefined, ['allowed', 'invalid_token']],
  ['names both kinds', { publicKeys, secretIds: ['a'] }, ['allowed', 'allowed']],
  ['has withdrawn HS256', { publicKeys, secretIds: [] }, ['invalid_token', 'allowed']],
])('with the secret, and a feed that %s', async (_, accepted, expected) => {
  const { outcomes, askIdentity } = following(accepted, secrets);
  expect(await outcomes()).toEqual(expected);
  expect(askIdentity).not.toHaveBeenCalled();
});

test('without the secret it asks identity about HS256 tokens, and only while those are accepted', async () => {
  const { keys, outcomes, askIdentity } = following({ publicKeys, secretIds: ['a'] });
  expect(await outcomes()).toEqual(['allowed', 'allowed']);
  askIdentity.mockRejectedValue(new Error('refused'));
  expect(await outcomes()).toEqual(['auth_unavailable', 'allowed']);
  keys.follow({ publicKeys, secretIds: [] });
  expect(await outcomes()).toEqual(['invalid_token', 'allowed']);
  expect(askIdentity.mock.calls).toEqual([[HS256], [HS256]]);
});

test('an answer that was under way when HS256 was withdrawn is not believed', async () => {
  const { keys } = following({ publicKeys, secretIds: ['a'] });
  const verification = keys.verify(HS256, START);
  keys.follow({ publicKeys, secretIds: [] });
  expect(await verification).toEqual({ fault: 'invalid_token' });
});

test('the mark changes with the set of keys, not with which of them signs', () => {
  const ring = (JWT_SECRET, ...JWT_EXTRA_SECRETS) => createKeyring({ JWT_SECRET, JWT_EXTRA_SECRETS });
  const markOf = (accepted, own?) => following(accepted, own).keys.mark;
  expect(markOf(undefined, ring('old', 'new'))).toBe(markOf(undefined, ring('new', 'old')));
  const marks = [
    markOf(undefined, ring('new', 'old')),
    markOf(undefined, ring('new')),
    markOf({ publicKeys, secretIds: ['a', 'b'] }),
    markOf({ publicKeys, secretIds: ['a'] }),
    markOf({ publicKeys, secretIds: [] }),
    markOf({ publicKeys: [], secretIds: [] }),
  ];
  expect(new Set(marks).size).toBe(marks.length);
});
