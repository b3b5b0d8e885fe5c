import { createHmac, generateKeyPairSync, sign } from 'node:crypto';
import { createKeyring, keyId, signAccessToken, verifyBearer } from './tokens';

const SECRET = 'thirty-two bytes, one of them ñ!';
const OLD_SECRET = 'the key from before the change..';
const keys = createKeyring({ JWT_SECRET: SECRET, JWT_EXTRA_SECRETS: [OLD_SECRET] });
const SIX = { sub: '7', email: 'ana@x.co', role: 'PLAYER', name: 'Ana', iat: 1_000, exp: 1_900 };

// Signed without the library under test, as any other implementation would.
function bearer(payload, { secret = SECRET, header = { alg: 'HS256' } } = {}) {
  const body = [header, payload].map((part) => Buffer.from(JSON.stringify(part)).toString('base64url')).join('.');
  return `Bearer ${body}.${createHmac('sha256', Buffer.from(secret, 'utf8')).update(body).digest('base64url')}`;
}

const verify = (authorization, nowMs = 1_500_000) => verifyBearer(authorization, keys, nowMs);

test('a token with the six claims is valid, under the key’s raw UTF-8 bytes, until its last millisecond', () => {
  expect(verify(bearer(SIX), 1_899_999)).toEqual({ claims: SIX });
  expect(verify(bearer(SIX), 1_900_000)).toEqual({ fault: 'token_expired' });
});

test('an extra key verifies, and never signs', () => {
  expect(verify(bearer(SIX, { secret: OLD_SECRET }))).toEqual({ claims: SIX });
  expect(`Bearer ${signAccessToken(SIX, keys)}`).toBe(bearer(SIX, { header: { alg: 'HS256', typ: 'JWT' } }));
});

test('the scheme’s case does not matter', () => {
  expect(verify(bearer(SIX).replace('Bearer', 'bEARER'))).toEqual({ claims: SIX });
});

test.each([undefined, '', 'Bearer', 'Bearer ', 'Basic YTpi', `${bearer(SIX)}, Bearer x`])(
  '%p is no token',
  (header) => {
    expect(verify(header)).toEqual({ fault: 'missing_token' });
  },
);

test.each([
  { sub: 7 },
  { sub: '007' },
  { sub: '7 ' },
  { sub: undefined },
  { email: '' },
  { role: ['ADMIN'] },
  { iat: undefined },
  { exp: undefined },
  { exp: '1900' },
  { nbf: 1_600 },
  { ver: '9' },
  { ver: null },
  { sid: 1 },
])('a well-signed token with %j is invalid', (changes) => {
  expect(verify(bearer({ ...SIX, ...changes }))).toEqual({ fault: 'invalid_token' });
});

test.each([
  ['another key', bearer(SIX, { secret: 'x'.repeat(32) })],
  ['another key and a past expiry', bearer({ ...SIX, exp: 1 }, { secret: 'x'.repeat(32) })],
  ['the algorithm none', bearer(SIX, { header: { alg: 'none' } })],
  ['the algorithm RS256', bearer(SIX, { header: { alg: 'RS256' } })],
  ['a payload that is no object', bearer(null)],
  ['padding', `${bearer(SIX)}=`],
])('a token with %s is invalid', (_, authorization) => {
  expect(verify(authorization)).toEqual({ fault: 'invalid_token' });
});

describe('RS256', () => {
  const [ours, other] = [1, 2].map(() => generateKeyPairSync('rsa', { modulusLength: 2048 }));
  const kid = keyId(ours.publicKey);
  const both = [...keys, other.publicKey, ours.publicKey];

  function signed(header, { key = ours.privateKey, hash = 'sha256' } = {}) {
    const body = bearer(SIX, { header }).slice('Bearer '.length).split('.', 2).join('.');
    return `Bearer ${body}.${sign(hash, Buffer.from(body), key).toString('base64url')}`;
  }

  test('a token names its key, and is valid while that key is', () => {
    const token = signed({ alg: 'RS256', typ: 'JWT', kid });
    expect(`Bearer ${signAccessToken(SIX, [ours.privateKey])}`).toBe(token);
    expect(verifyBearer(token, both, 1_500_000)).toEqual({ claims: SIX });
    expect(verifyBearer(token, both, 1_900_000)).toEqual({ fault: 'token_expired' });
    expect(verify(token)).toEqual({ fault: 'invalid_token' });
  });

  test.each([
    ['no key id', signed({ alg: 'RS256' })],
    ['the id of another key', signed({ alg: 'RS256', kid }, { key: other.privateKey })],
    ['the id of a secret', signed({ alg: 'RS256', kid: keyId(keys[0]) })],
    ['another algorithm', signed({ alg: 'RS512', kid }, { hash: 'sha512' })],
    ['a header that is no object', signed(null)],
    [
      'the public key as its HS256 secret',
      bearer(SIX, { header: { alg: 'HS256', kid }, secret: ours.publicKey.export({ format: 'pem', type: 'spki' }) }),
    ],
  ])('a token with %s is invalid', (_, authorization) => {
    expect(verifyBearer(authorization, both, 1_500_000)).toEqual({ fault: 'invalid_token' });
  });
});
