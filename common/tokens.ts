import { createHash, createHmac, createSecretKey, type KeyObject } from 'node:crypto';
import jwt from 'jsonwebtoken';

export interface AccessClaims {
  /** Identity's user id, in decimal. */
  sub: string;
  email: string;
  role: string;
  name?: string;
  iat: number;
  exp: number;
  /** The user's token version at issue. Absent, like `sid`, from tokens that the Java service signed. */
  ver?: number;
  /** The session's id. */
  sid?: string;
}

/** The first key signs. */
export type Keyring = readonly [KeyObject, ...KeyObject[]];

export type TokenFault = 'missing_token' | 'invalid_token' | 'token_expired';
export type Verification = { claims: AccessClaims; fault?: undefined } | { claims?: undefined; fault: TokenFault };

/** jsonwebtoken is fifty times faster with a KeyObject than with a string, so the keys are built once. */
export function createKeyring(settings: { JWT_SECRET: string; JWT_EXTRA_SECRETS: readonly string[] }): Keyring {
  const toKey = (secret: string) => createSecretKey(secret, 'utf8');
  return [toKey(settings.JWT_SECRET), ...settings.JWT_EXTRA_SECRETS.map(toKey)];
}

const ids = new WeakMap<KeyObject, string>();

/** In hexadecimal, and the same for both halves of a pair. */
export function keyId(key: KeyObject): string {
  let id = ids.get(key);
  if (id === undefined) {
    const hash =
      key.type === 'secret'
        ? createHmac('sha256', key).update('techcup key mark')
        : createHash('sha256').update(key.export({ format: 'jwk' }).n ?? '');
    ids.set(key, (id = hash.digest('hex').slice(0, 16)));
  }
  return id;
}

export function signAccessToken(claims: AccessClaims, [key]: Keyring): string {
  return jwt.sign(
    claims,
    key,
    key.type === 'secret' ? { algorithm: 'HS256' } : { algorithm: 'RS256', keyid: keyId(key) },
  );
}

const BEARER = /^bearer +(\S+)$/i;
const COMPACT_HS256 = /^[\w-]+\.[\w-]+\.[\w-]{43}$/;
const COMPACT_RS256 = /^[\w-]+\.[\w-]+\.[\w-]{342}$/;

const tokenIn = (authorization: string | undefined) => BEARER.exec(authorization ?? '')?.[1];

export const looksLikeHs256 = (authorization: string | undefined): boolean =>
  COMPACT_HS256.test(tokenIn(authorization) ?? '');

/** Checks an Authorization header's signature, lifetime and claims. Revocation is the caller's to check. */
export function verifyBearer(
  authorization: string | undefined,
  keys: readonly KeyObject[],
  nowMs: number,
): Verification {
  const token = tokenIn(authorization);
  if (token === undefined) return { fault: 'missing_token' };
  for (const key of keysFor(token, keys)) {
    try {
      // The key decides the algorithm, never the token.
      const algorithm = key.type === 'secret' ? 'HS256' : 'RS256';
      const payload = jwt.verify(token, key, { algorithms: [algorithm], clockTimestamp: nowMs / 1000 });
      return isAccessClaims(payload) ? { claims: payload } : { fault: 'invalid_token' };
    } catch (error) {
      if (error instanceof jwt.TokenExpiredError) return { fault: 'token_expired' };
    }
  }
  return { fault: 'invalid_token' };
}

function keysFor(token: string, keys: readonly KeyObject[]): KeyObject[] {
  if (COMPACT_HS256.test(token)) return keys.filter(({ type }) => type === 'secret');
  if (!COMPACT_RS256.test(token)) return [];
  try {
    const { kid } = JSON.parse(
      Buffer.from(token.slice(0, token.indexOf('.')), 'base64url').toString(),
    ) as jwt.JwtHeader;
    return keys.filter((key) => key.type === 'public' && keyId(key) === kid);
  } catch {
    return [];
  }
}

export function isAccessClaims(payload: unknown): payload is AccessClaims {
  if (typeof payload !== 'object' || payload === null) return false;
  const { sub, email, role, iat, exp, ver, sid } = payload as Record<string, unknown>;
  return (
    // One spelling for each id: "007" would slip past the revocations of user "7".
    typeof sub === 'string' &&
    /^(0|[1-9]\d{0,18})$/.test(sub) &&
    isText(email) &&
    isText(role) &&
    Number.isFinite(iat) &&
    Number.isFinite(exp) &&
    (ver === undefined || Number.isSafeInteger(ver)) &&
    (sid === undefined || isText(sid))
  );
}

const isText = (value: unknown) => typeof value === 'string' && value !== '';
