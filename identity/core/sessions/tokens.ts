import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { personView, type Account } from '../accounts/account';
import type { Context } from '../context';

/** What a person gets on registering, logging in, refreshing or changing their password. */
export interface Grant {
  body: { accessToken: string; expiresIn: number; user: ReturnType<typeof personView> };
  refreshToken: string;
  sessionId: string;
  /** For the hosted pages' own cookie, if the sign-in was made there. */
  pageToken?: string;
}

export const randomToken = (): string => randomBytes(32).toString('base64url');

export const hashToken = (token: string): string => createHash('sha256').update(token).digest('hex');

export const isSessionId = (text: string): boolean => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);

/** Makes a pair of tokens, and the values to store about them. The pair must not leave before those are stored. */
export function mintTokens({ settings, signingKeys, now }: Context, account: Account, sessionId: string) {
  const at = now();
  const user = personView(account);
  const iat = Math.floor(at / 1000);
  const exp = iat + Math.ceil(settings.JWT_EXPIRATION / 1000);
  const { email, role, name } = user;
  const claims = { sub: account.id, email, role, name, iat, exp, ver: Number(account.tokenVersion), sid: sessionId };
  const grant: Grant = {
    body: { accessToken: signingKeys.sign(claims), expiresIn: settings.JWT_EXPIRATION, user },
    refreshToken: randomUUID(),
    sessionId,
  };
  const refreshExpiry = at + settings.JWT_REFRESH_EXPIRATION;
  return {
    grant,
    tokenHash: hashToken(grant.refreshToken),
    at: new Date(at),
    accessExpiresAt: new Date(exp * 1000),
    refreshExpiresAt: new Date(refreshExpiry),
    sessionExpiresAt: new Date(Math.max(refreshExpiry, exp * 1000)),
  };
}
