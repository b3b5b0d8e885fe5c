import { Refusal } from '../../platform/refusal';
import { ACCOUNT_COLUMNS, isActive, type Account } from '../accounts/account';
import type { Context } from '../context';
import { lacksRequiredFactor } from '../credentials/factors';
import { asCaller, type Caller } from './authenticate';
import { hashToken, mintTokens, type Grant } from './tokens';

/** A day at a shared computer, and no more. */
export const PAGE_SESSION_MS = 12 * 3_600_000;

/** Who holds the hosted pages' cookie, if it is still good. */
export async function authenticatePage(
  { database, settings, now }: Context,
  pageToken: string,
): Promise<Caller | undefined> {
  const [found] = await database.select<Account & { sid: string }>(
    `SELECT ${ACCOUNT_COLUMNS}, sessions.id AS sid FROM sessions JOIN users ON users.id = user_id
     WHERE page_token_hash = $hash AND sessions.created_at > $since`,
    { hash: hashToken(pageToken), since: new Date(now() - PAGE_SESSION_MS) },
  );
  if (!found || !isActive(found) || lacksRequiredFactor(settings, found)) return undefined;
  const { sid, ...account } = found;
  return {
    account,
    claims: { sub: account.id, sid, ver: Number(account.tokenVersion), iat: Math.floor(now() / 1000) },
  };
}

/** Gives the frontend tokens of the session that was signed in on the pages, so that ending it ends both. */
export function handOver(context: Context, caller: Caller): Promise<Grant> {
  const sessionId = caller.claims.sid;
  if (sessionId === undefined) throw new Refusal('invalid_token');
  return asCaller(context, caller, async (account, transaction) => {
    const { grant, ...minted } = mintTokens(context, account, sessionId);
    await context.database.select(
      `WITH session AS (
         UPDATE sessions SET last_used_at = $at, access_expires_at = greatest(access_expires_at, $accessExpiresAt),
           expires_at = greatest(expires_at, $sessionExpiresAt)
         WHERE id = $sessionId
       )
       INSERT INTO refresh_tokens (token_hash, user_id, users_ms_user_id, session_id, created_at, expires_at, revoked)
       VALUES ($tokenHash, $userId, $profileId, $sessionId, $at, $refreshExpiresAt, false)`,
      { ...minted, sessionId, userId: account.id, profileId: account.usersMsUserId },
      transaction,
    );
    return grant;
  });
}
