import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import { emailProblem } from '../accounts/email';
import type { Client, Context } from '../context';
import { clip, type AuditFacts } from '../../platform/database/models';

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
  'PASSWORD_RESET_REQUESTED',
  'PASSWORD_RESET',
  'RESET_LINK_ISSUED',
  'INVITATION_SENT',
  'INVITATION_WITHDRAWN',
  'EMAIL_VERIFIED',
  'FACTOR_ADDED',
  'FACTOR_REMOVED',
] as const;

export type AuditAction = (typeof AUDIT_ACTIONS)[number];

type Person = Pick<Account, 'id' | 'email'>;

export interface AuditEvent {
  action: AuditAction;
  /** Whoever acted. Only an email where that was merely typed, or where an operator acted on the account. */
  actor: { id?: string; email: string };
  target?: Person;
  details: string;
  facts?: AuditFacts;
  /** Absent when no request caused the event. */
  client?: Client;
}

export const describeUser = ({ id, email }: Person): string => `user ${id} (${email})`;

/** What is no email may be a password in the wrong box, and an audit row is for ever. */
export const stranger = (typed: string) => ({ email: emailProblem(typed) ? '(not an email)' : typed });

export function auditRow({ action, actor, target, details, facts, client }: AuditEvent) {
  return {
    action,
    userEmail: clip(actor.email),
    actorId: actor.id ?? null,
    targetId: target?.id ?? null,
    details: clip(details),
    facts: { email: target?.email, ...facts },
    ipAddress: client?.address ?? null,
  };
}

/** An event that changes anything passes the change's transaction, so that there is never one without the other. */
export async function recordEvent(
  { database, now }: Pick<Context, 'database' | 'now'>,
  event: AuditEvent,
  transaction?: Transaction,
): Promise<void> {
  await database.auditLogs.create({ ...auditRow(event), timestamp: new Date(now()) }, { transaction });
}
