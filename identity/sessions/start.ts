import { randomUUID } from 'node:crypto';
import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import type { Client, Context } from '../context';
import { mintTokens, type Grant } from './tokens';

/** The caller holds the user's lock, and read the account under it. */
export async function startSession(
  context: Context,
  { account, client }: { account: Account; client: Client },
  transaction: Transaction,
): Promise<Grant> {
  const { sessions, refreshTokens } = context.database;
  const sessionId = randomUUID();
  const { grant, tokenHash, at, accessExpiresAt, ...minted } = mintTokens(context, account, sessionId);
  const owned = { userId: account.id, createdAt: at };
  const options = { transaction, returning: false, validate: false };
  await sessions.create(
    {
      ...owned,
      id: sessionId,
      lastUsedAt: at,
      accessExpiresAt,
      expiresAt: minted.sessionExpiresAt,
      ipAddress: client.address,
      userAgent: client.userAgent,
    },
    options,
  );
  await refreshTokens.create(
    {
      ...owned,
      tokenHash,
      sessionId,
      usersMsUserId: account.usersMsUserId,
      expiresAt: minted.refreshExpiresAt,
      revoked: false,
    },
    options,
  );
  return grant;
}
