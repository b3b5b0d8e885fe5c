import { ACCOUNT_COLUMNS, type Account } from '../accounts/account';
import type { Client, Context } from '../context';
import { PASSED_ANY_FACTOR } from '../credentials/factors';
import { hashToken, mintTokens, type Grant } from './tokens';

/** A refresh token with its owner's account. */
export interface Presented extends Account {
  tokenId: string;
  /** Null until a token of the Java service has been adopted. */
  sessionId: string | null;
  sessionEnded: boolean;
  live: boolean;
  rotatedAt: Date | null;
  /** By the database's clock. */
  readAt: Date;
}

/** Those of the tokens that are known and have not expired, the newest first. */
export function findUnexpired({ database, now }: Context, tokens: readonly string[]): Promise<Presented[]> {
  return database.select<Presented>(
    `SELECT ${ACCOUNT_COLUMNS}, token.id AS "tokenId", session_id AS "sessionId", revoked IS FALSE AS live,
       rotated_at AS "rotatedAt", now() AS "readAt",
       session_id IS NOT NULL AND (SELECT id FROM sessions WHERE id = session_id AND ${PASSED_ANY_FACTOR}) IS NULL AS "sessionEnded"
     FROM refresh_tokens token JOIN users ON users.id = token.user_id
     WHERE token_hash = ANY($hashes) AND expires_at > $now ORDER BY token.id DESC`,
    { hashes: tokens.map(hashToken), now: new Date(now()) },
  );
}

// Each step runs only if the one before found its row, which also fixes the order of the locks: user, session, token.
const ROTATE = `
  WITH owner AS (
    SELECT FROM users WHERE id = $userId AND token_version = $version AND clock_timestamp() < $deadline
    FOR NO KEY UPDATE
  ), session AS (
    UPDATE sessions SET last_used_at = $at, ip_address = $address, user_agent = $userAgent,
      access_expires_at = greatest(access_expires_at, $accessExpiresAt),
      expires_at = greatest(expires_at, $sessionExpiresAt)
    WHERE id = $sessionId AND EXISTS (SELECT FROM owner) AND clock_timestamp() < $deadline RETURNING id
  ), used AS (
    UPDATE refresh_tokens SET revoked = true, rotated_at = coalesce(rotated_at, $at)
    WHERE id = $tokenId AND revoked <> $live AND EXISTS (SELECT FROM session) RETURNING id
  ), superseded AS (
    UPDATE refresh_tokens SET revoked = true, rotated_at = $at
    WHERE user_id = $userId AND session_id = $sessionId AND NOT revoked AND id <> $tokenId
      AND created_at < $supersededBefore AND EXISTS (SELECT FROM used)
  )
  INSERT INTO refresh_tokens (token_hash, user_id, users_ms_user_id, session_id, created_at, expires_at, revoked)
  SELECT $tokenHash, $userId, $profileId, $sessionId, $at, $refreshExpiresAt, false FROM used
  RETURNING id`;

/**
 * Exchanges the token for a new pair in one statement, or gives nothing if anything has changed since it was read.
 *
 * Two tabs leave two live tokens, of which the browser keeps one. The other is retired by a later refresh, once no
 * reply can still be on its way, so a thief who got it cannot keep a chain of their own unnoticed.
 */
export async function rotate(
  context: Context,
  { presented, sessionId, client }: { presented: Presented; sessionId: string; client: Client },
): Promise<Grant | undefined> {
  const { database, settings } = context;
  const { grant, ...minted } = mintTokens(context, presented, sessionId);
  const inserted = await database.select(ROTATE, {
    ...minted,
    ...client,
    sessionId,
    userId: presented.id,
    profileId: presented.usersMsUserId,
    version: presented.tokenVersion,
    tokenId: presented.tokenId,
    live: presented.live,
    supersededBefore: new Date(minted.at.getTime() - settings.REFRESH_LEEWAY_MS),
    // A stalled database runs the statement when it wakes. By then the client has had a 503 and kept its old cookie.
    deadline: new Date(presented.readAt.getTime() + settings.DATABASE_TIMEOUT_MS),
  });
  return inserted.length > 0 ? grant : undefined;
}
