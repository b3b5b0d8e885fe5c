import type { Context } from '../context';
import type { SessionRow } from '../../platform/database/models';
import type { Caller } from './authenticate';
import { adoptJavaTokens } from './java-tokens';

type Listed = Pick<SessionRow, 'id' | 'createdAt' | 'lastUsedAt' | 'ipAddress' | 'userAgent'>;

/** The caller's sessions that can still refresh, the most recently used first. */
export async function listSessions(context: Context, { account, claims }: Caller) {
  await adoptJavaTokens(context, account.id);
  const sessions = await context.database.select<Listed>(
    `SELECT id, created_at AS "createdAt", last_used_at AS "lastUsedAt", ip_address AS "ipAddress",
       user_agent AS "userAgent"
     FROM sessions
     WHERE id IN (SELECT session_id FROM refresh_tokens WHERE user_id = $userId AND NOT revoked AND expires_at > $now)
     ORDER BY last_used_at DESC, id`,
    { userId: account.id, now: new Date(context.now()) },
  );
  return sessions.map((session) => ({
    ...session,
    createdAt: session.createdAt.toISOString(),
    lastUsedAt: session.lastUsedAt.toISOString(),
    current: session.id === claims.sid,
  }));
}
