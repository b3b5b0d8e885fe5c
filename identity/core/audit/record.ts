import type { Transaction } from 'sequelize';
import type { Client, Context } from '../context';
import { clip } from '../../platform/database/models';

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

export function auditRow({ action, actor, details, client }: AuditEvent) {
  return { action, userEmail: clip(actor), details: clip(details), ipAddress: client?.address ?? null };
}

/** An event that changes anything passes the change's transaction, so that there is never one without the other. */
export async function recordEvent(
  { database, now }: Pick<Context, 'database' | 'now'>,
  event: AuditEvent,
  transaction?: Transaction,
): Promise<void> {
  await database.auditLogs.create({ ...auditRow(event), timestamp: new Date(now()) }, { transaction });
}
