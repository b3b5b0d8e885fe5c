import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import type { Context } from '../context';
import type { SessionRow } from '../../platform/database/models';
import type { Settings } from '../../settings';

export type RevocationContext = Pick<Context, 'database' | 'now'> & { settings: Pick<Settings, 'JWT_EXPIRATION'> };

/** Tokens that the Java service signed belong to no session here, and may live this long whatever our setting. */
const JAVA_TOKEN_LIFETIME_MS = 15 * 60_000;
const CLOCK_SKEW_MS = 60_000;

/**
 * Revokes every access token that the user has so far, and returns the account with its new version. The caller holds
 * the user's lock, and has not yet deleted the sessions: they know when the longest-lived token expires.
 */
export async function revokeAccessTokens(
  { database, now, settings }: RevocationContext,
  account: Account,
  transaction: Transaction,
): Promise<Account> {
  const at = Math.max(now(), account.tokensRevokedAt?.getTime() ?? 0);
  // Following the clock keeps versions rising after a restore, when tokens with a forgotten version are still about.
  const tokenVersion = String(Math.max(Number(account.tokenVersion) + 1, at));
  const tokensRevokedAt = new Date(at);
  await database.users.update({ tokenVersion, tokensRevokedAt }, { where: { id: account.id }, transaction });
  await database.select(
    `INSERT INTO revocations (subject, user_id, version, revoked_at, expires_at)
     SELECT $subject, $userId, $tokenVersion, $tokensRevokedAt,
       greatest(max(access_expires_at), $atLeast) + interval '${CLOCK_SKEW_MS} milliseconds'
     FROM sessions WHERE user_id = $userId
     ON CONFLICT (subject) DO UPDATE SET version = excluded.version, revoked_at = excluded.revoked_at,
       expires_at = greatest(revocations.expires_at, excluded.expires_at), txid = excluded.txid`,
    {
      subject: `user:${account.id}`,
      userId: account.id,
      tokenVersion,
      tokensRevokedAt,
      atLeast: new Date(at + Math.max(settings.JWT_EXPIRATION, JAVA_TOKEN_LIFETIME_MS)),
    },
    transaction,
  );
  return { ...account, tokenVersion, tokensRevokedAt };
}

export async function revokeSessionTokens(
  { database, now }: RevocationContext,
  { id, userId, accessExpiresAt }: SessionRow,
  transaction: Transaction,
): Promise<void> {
  const until = new Date(accessExpiresAt.getTime() + CLOCK_SKEW_MS);
  await database.select(
    `INSERT INTO revocations (subject, user_id, session_id, revoked_at, expires_at)
     VALUES ($subject, $userId, $id, $at, $until)`,
    { subject: `session:${id}`, userId, id, at: new Date(now()), until },
    transaction,
  );
}
