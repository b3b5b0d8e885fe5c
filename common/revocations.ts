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

/** In place of a user's id, which it cannot be: ends everyone's tokens that were issued by `at`. */
export const EVERYONE = '-1';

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
  /** Absent from an identity that knows only HS256. */
  keys?: AcceptedKeys;
}

/** The keys whose tokens are good. */
export interface AcceptedKeys {
  /** As PEM. */
  publicKeys: string[];
  /** The ids of identity's HS256 secrets. Empty while HS256 is refused. */
  secretIds: string[];
}

export const FEED_PATH = '/revocations';

/** Beside the feed, and under its credential: answers with the `Verification` of the Authorization value in `header`. */
export const VERIFICATION = { path: '/verification', header: 'x-techcup-authorization' } as const;

/**
 * The feed's bearer credential. It derives from a signing key because the siblings know the internal secret, and
 * the metrics scraper can reach the port. It signs nothing, so under RS256 ext-authz is given this alone.
 */
export function feedCredential(key: KeyObject): string {
  return createHmac('sha256', key).update('techcup revocation feed').digest('hex');
}

/** `iat` has whole seconds, so a token without `ver` from the very second of the revocation counts as revoked. */
export function predates(
  claims: Pick<AccessClaims, 'ver' | 'iat'>,
  revocation: Pick<UserRevocation, 'version' | 'at'>,
): boolean {
  return claims.ver === undefined ? claims.iat * 1000 <= revocation.at : claims.ver < revocation.version;
}
