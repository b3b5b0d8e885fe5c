import type { Transaction } from 'sequelize';
import type { Client, Context } from '../context';
import { clip } from '../database/models';

export const AUDIT_ACTIONS = [
  'LOGIN',
  'LOGOUT',
  'REGISTER',
  'STATUS_CHANGE',
  'LOGIN_FAILED',
  'ROLE_CHANGE',
  'PASSWORD_CHANGE',
  'SESSION_REVOKED',
  'TOKEN_REUSE',
] as const;

export interface AuditEvent {
  action: (typeof AUDIT_ACTIONS)[number];
  /** The email of whoever acted. */
  actor: string;
  details: string;
  /** Absent when no request caused the event. */
  client?: Client;
}

/** Takes the transaction of the change, so that there is never one without the other. */
export async function recordEvent(
  { database, now }: Pick<Context, 'database' | 'now'>,
  { action, actor, details, client }: AuditEvent,
  transaction: Transaction,
): Promise<void> {
  await database.auditLogs.create(
    {
      action,
      userEmail: clip(actor),
      details: clip(details),
      ipAddress: client?.address ?? null,
      timestamp: new Date(now()),
    },
    { transaction, returning: false, validate: false },
  );
}
