import { createHmac, type KeyObject } from 'node:crypto';
import type { AccessClaims } from './tokens';

/** Ends every access token that a user was given so far. */
export interface UserRevocation {
  kind: 'user';
  userId: string;
  /** Tokens with a lower `ver` are revoked. */
  version: number;
  /** When it happened, in epoch milliseconds: orders the tokens that have no `ver`. */
  at: number;
  /** When the last token that it concerns has expired, in epoch milliseconds. */
  until: number;
}

/** Ends the access tokens of one session. */
export interface SessionRevocation {
  kind: 'session';
  userId: string;
  sessionId: string;
  until: number;
}

export type Revocation = UserRevocation | SessionRevocation;

/**
 * The answer to `GET /revocations?cursor=…` on identity's operations port. It comes at once, and any replica
 * understands any cursor. An entry may come twice and in any order, but is never skipped.
 */
export interface FeedPage {
  entries: Revocation[];
  /** Opaque; sent back with the next request. */
  cursor: string;
  /** This page starts a full copy, which replaces what the follower knows: there was no cursor, or it is void. */
  reset: boolean;
  /** Further pages are waiting. The follower is up to date only after a page without this mark. */
  more: boolean;
}

export const FEED_PATH = '/revocations';

/**
 * The feed's bearer credential. It derives from a signing key because the siblings know the internal secret, and
 * the metrics scraper can reach the port.
 */
export function feedCredential(key: KeyObject): string {
  return createHmac('sha256', key).update('techcup revocation feed').digest('hex');
}

/** `iat` has whole seconds, so a token without `ver` from the very second of the revocation counts as revoked. */
export function predates(claims: AccessClaims, revocation: Pick<UserRevocation, 'version' | 'at'>): boolean {
  return claims.ver === undefined ? claims.iat * 1000 <= revocation.at : claims.ver < revocation.version;
}
