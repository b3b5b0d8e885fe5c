import { randomUUID } from 'node:crypto';
import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import { auditRow, type AuditEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { mintTokens, type Grant } from './tokens';

// One statement, because beside bcrypt the round trips are what a login costs.
const START = `
  WITH owner AS (
    SELECT id FROM users WHERE id = $userId AND token_version = $version FOR NO KEY UPDATE
  ), session AS (
    INSERT INTO sessions (id, user_id, created_at, last_used_at, access_expires_at, expires_at, ip_address, user_agent)
    SELECT $sessionId, id, $at, $at, $accessExpiresAt, $sessionExpiresAt, $ipAddress, $userAgent FROM owner
  ), token AS (
    INSERT INTO refresh_tokens (token_hash, user_id, users_ms_user_id, session_id, created_at, expires_at, revoked)
    SELECT $tokenHash, id, $profileId, $sessionId, $at, $refreshExpiresAt, false FROM owner
  )
  INSERT INTO audit_logs (action, user_email, details, ip_address, timestamp)
  SELECT $action, $userEmail, $details, $ipAddress, $at FROM owner
  RETURNING id`;

interface Start extends Pick<AuditEvent, 'action' | 'details'> {
  account: Account;
  client: Client;
}

/** The account's tokens were revoked after it was read, so its password, role or status may have changed. */
export class StaleAccount extends Error {
  override name = 'StaleAccount';
}

/** Starts a session, and records the event that led to it. An account read under its lock is never stale. */
export async function startSession(
  context: Context,
  { account, client, ...event }: Start,
  transaction?: Transaction,
): Promise<Grant> {
  const sessionId = randomUUID();
  const { grant, ...minted } = mintTokens(context, account, sessionId);
  const values = {
    ...minted,
    ...auditRow({ ...event, actor: account.email, client }),
    sessionId,
    userId: account.id,
    profileId: account.usersMsUserId,
    version: account.tokenVersion,
    userAgent: client.userAgent,
  };
  if ((await context.database.select(START, values, transaction)).length === 0) throw new StaleAccount();
  return grant;
}
