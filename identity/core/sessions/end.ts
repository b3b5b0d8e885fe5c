import type { Transaction } from 'sequelize';
import { lockAccount, type Account } from '../accounts/account';
import { recordEvent, type AuditEvent } from '../audit/record';
import type { Context } from '../context';
import { revokeAccessTokens, revokeSessionTokens, type RevocationContext } from '../revocations/record';

/** Ends every session and access token, and returns the account with its new version. The caller holds its lock. */
export async function endAllSessions(
  context: RevocationContext,
  account: Account,
  transaction: Transaction,
): Promise<Account> {
  const { sessions, refreshTokens } = context.database;
  const userId = account.id;
  const renewed = await revokeAccessTokens(context, account, transaction);
  await sessions.destroy({ where: { userId }, transaction });
  await refreshTokens.update({ revoked: true }, { where: { userId, revoked: false }, transaction });
  return renewed;
}

/** Ends one session and records the event, unless the user has no such session: then it returns false. */
export function endSession(
  context: Context,
  { userId, sessionId, event }: { userId: string; sessionId: string; event: AuditEvent },
): Promise<boolean> {
  const { database } = context;
  return database.transaction(async (transaction) => {
    await lockAccount(database, userId, transaction);
    const session = await database.sessions.findOne({ where: { id: sessionId, userId }, transaction });
    if (!session) return false;
    await revokeSessionTokens(context, session, transaction);
    await session.destroy({ transaction });
    const live = { userId, sessionId, revoked: false };
    await database.refreshTokens.update({ revoked: true }, { where: live, transaction });
    await recordEvent(context, event, transaction);
    return true;
  });
}
