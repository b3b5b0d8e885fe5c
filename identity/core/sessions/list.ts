import type { SessionRow } from '../../platform/database/models';
import type { Context } from '../context';
import type { Caller } from './authenticate';
import { adoptJavaTokens } from './java-tokens';

export type ListedSession = Pick<SessionRow, 'id' | 'createdAt' | 'lastUsedAt' | 'ipAddress' | 'userAgent' | 'method'>;

/** The user's sessions that can still refresh, the most recently used first. Without a limit, all of them. */
export async function listSessions(
  context: Context,
  userId: string,
  page?: { limit: number; offset: number },
): Promise<ListedSession[]> {
  await adoptJavaTokens(context, userId);
  return context.database.select<ListedSession>(
    `SELECT id, created_at AS "createdAt", last_used_at AS "lastUsedAt", ip_address AS "ipAddress",
       user_agent AS "userAgent", method
     FROM sessions
     WHERE id IN (SELECT session_id FROM refresh_tokens WHERE user_id = $userId AND NOT revoked AND expires_at > $now)
     ORDER BY last_used_at DESC, id LIMIT $limit OFFSET $offset`,
    { userId, now: new Date(context.now()), limit: null, offset: 0, ...page },
  );
}

/** A session as the API shows it to the caller. */
export const sessionView = ({ method, ...session }: ListedSession, { claims }: Caller) => ({
  ...session,
  createdAt: session.createdAt.toISOString(),
  lastUsedAt: session.lastUsedAt.toISOString(),
  current: session.id === claims.sid,
});

/** A token of the Java service has none. */
export async function findSession(
  { database }: Pick<Context, 'database'>,
  { claims }: Caller,
): Promise<SessionRow | undefined> {
  return claims.sid === undefined
    ? undefined
    : ((await database.sessions.findByPk(claims.sid, { raw: true })) ?? undefined);
}
