import { lockAccount } from '../accounts/account';
import type { Context } from '../context';

/** Gives a session of its own to each of the user's live refresh tokens that the Java service issued. */
export function adoptJavaTokens({ database, now }: Context, userId: string): Promise<void> {
  return database.transaction(async (transaction) => {
    await lockAccount(database, userId, transaction);
    await database.select(
      `WITH adopted AS (
         UPDATE refresh_tokens SET session_id = gen_random_uuid()
         WHERE user_id = $userId AND session_id IS NULL AND NOT revoked AND expires_at > $now
         RETURNING session_id, coalesce(created_at, $now) AS created_at, expires_at
       )
       INSERT INTO sessions (id, user_id, created_at, last_used_at, access_expires_at, expires_at)
       SELECT session_id, $userId, created_at, created_at, created_at, expires_at FROM adopted`,
      { userId, now: new Date(now()) },
      transaction,
    );
  });
}
