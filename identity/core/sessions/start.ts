import { randomUUID } from 'node:crypto';
import type { Transaction } from 'sequelize';
import { Refusal } from '../../platform/refusal';
import type { Account } from '../accounts/account';
import { auditRow, type AuditEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { IF_REMEMBERED, knownSource, REMEMBER_SOURCE } from '../throttles/guesses';
import { PAGE_SESSION_MS } from './hosted';
import { hashToken, mintTokens, randomToken, type Grant } from './tokens';

// One statement, because beside bcrypt the round trips are what a login costs.
const START = `
  WITH owner AS (
    SELECT id FROM users WHERE id = $userId AND token_version = $version AND (totp_secret IS NOT NULL) = $hasTotp
    FOR NO KEY UPDATE
  ), session AS (
    INSERT INTO sessions (
      id, user_id, created_at, last_used_at, access_expires_at, expires_at, ip_address, user_agent, method, page_token_hash
    )
    SELECT $sessionId, id, $at, $at, $accessExpiresAt, $sessionExpiresAt, $ipAddress, $userAgent, $method, $pageTokenHash
    FROM owner
  ), token AS (
    INSERT INTO refresh_tokens (token_hash, user_id, users_ms_user_id, session_id, created_at, expires_at, revoked)
    SELECT $tokenHash, id, $profileId, $sessionId, $at, $refreshExpiresAt, false FROM owner
  ), source AS (${REMEMBER_SOURCE} FROM owner ${IF_REMEMBERED})
  INSERT INTO audit_logs (action, user_email, actor_id, details, facts, ip_address, timestamp)
  SELECT $action, $userEmail, id, $details, $facts::jsonb, $ipAddress, $at FROM owner
  RETURNING id`;

export type SessionEvent = Pick<AuditEvent, 'action' | 'details' | 'facts'>;

interface Start {
  account: Account;
  client: Client;
  method: string;
  event: SessionEvent;
}

/** The account's password, role, status or factors may have changed since it was read. */
export class StaleAccount extends Refusal {
  constructor() {
    super('service_busy');
  }
}

/**
 * Starts a session, and records the event that led to it. An account read under its lock is never stale. It asks for no
 * factor: every way in goes through `completeSignIn`.
 */
export async function startSession(
  context: Context,
  { account, client, method, event }: Start,
  transaction?: Transaction,
): Promise<Grant> {
  const sessionId = randomUUID();
  const { grant, ...minted } = mintTokens(context, account, sessionId);
  const pageToken = client.hosted ? randomToken() : undefined;
  const pageExpiry = new Date(minted.at.getTime() + PAGE_SESSION_MS);
  const row = auditRow({ ...event, actor: account, client });
  const values = {
    ...minted,
    ...(pageToken && { refreshExpiresAt: pageExpiry, sessionExpiresAt: pageExpiry }),
    ...row,
    ...knownSource(context, { ...client, email: account.email }),
    facts: JSON.stringify({ ...row.facts, method }),
    sessionId,
    method,
    pageTokenHash: pageToken ? hashToken(pageToken) : null,
    userId: account.id,
    profileId: account.usersMsUserId,
    version: account.tokenVersion,
    hasTotp: account.totpSecret !== null,
    userAgent: client.userAgent,
  };
  if ((await context.database.select(START, values, transaction)).length === 0) throw new StaleAccount();
  return { ...grant, pageToken };
}
