import type { Transaction } from 'sequelize';
import type { SessionRow } from '../../platform/database/models';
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

/** Ends every session but one, which is recorded as having passed the TOTP that it has just added. */
export async function endOtherSessions(
  context: RevocationContext,
  { userId, keep }: { userId: string; keep: string | undefined },
  transaction: Transaction,
): Promise<void> {
  const { sessions, refreshTokens } = context.database;
  for (const session of await sessions.findAll({ where: { userId }, transaction })) {
    if (session.id !== keep) await deleteSession(context, session, transaction);
    else await session.update({ method: `${session.method?.split('+')[0] ?? 'password'}+totp` }, { transaction });
  }
  await refreshTokens.update({ revoked: true }, { where: { userId, sessionId: null }, transaction });
}

async function deleteSession(context: RevocationContext, session: SessionRow, transaction: Transaction): Promise<void> {
  const { sessions, refreshTokens } = context.database;
  const { id: sessionId, userId } = session;
  await revokeSessionTokens(context, session, transaction);
  await sessions.destroy({ where: { id: sessionId }, transaction });
  await refreshTokens.update({ revoked: true }, { where: { userId, sessionId, revoked: false }, transaction });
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
    await deleteSession(context, session, transaction);
    await recordEvent(context, event, transaction);
    return true;
  });
}
