import type { Language } from '../../../common/errors';
import { roleOf } from '../../core/accounts/account';
import { AUDIT_ACTIONS, type AuditAction } from '../../core/audit/record';
import type { AuditRow } from '../../platform/database/models';
import { ROLE_NAMES, useView } from '../kit';
import { ACTION_NAMES, WORDING, type Story } from './activity-texts';
import { methodName } from './methods';

type Row = Pick<AuditRow, 'action' | 'userEmail' | 'details' | 'facts'> & { actorId: string | number | null };

/** Rows from before there were facts name their target only in `details`, which these can do without. */
const NEED_NO_FACTS: AuditAction[] = ['LOGIN', 'LOGOUT', 'REGISTER', 'LOGIN_FAILED', 'TOKEN_REUSE'];

/** Whoever did these only named the email. */
const BY_ANYONE: AuditAction[] = ['LOGIN_FAILED', 'TOKEN_REUSE', 'PASSWORD_RESET_REQUESTED'];

function failureIn(details: string): Story['failure'] {
  if (details.startsWith('Unknown email')) return 'email';
  if (details.startsWith('Inactive')) return 'inactive';
  return details.includes('code') ? 'code' : 'password';
}

/** What happened, as a sentence. The reader, known by their email, is "you" in it. */
export function auditSentence(row: Row, { language, reader }: { language: Language; reader?: string }): string {
  const { facts, details } = row;
  const action = AUDIT_ACTIONS.find((known) => known === row.action);
  if (!action || (!facts && !NEED_NO_FACTS.includes(action))) {
    return [row.userEmail, action ? ACTION_NAMES[language][action] : row.action, details].filter(Boolean).join(' · ');
  }
  const t = WORDING[language];
  const isReader = (email: string) => email.toLowerCase() === reader?.toLowerCase();
  const roleName = (role?: string) => role && ROLE_NAMES[language][roleOf({ role })];
  const named = row.userEmail ?? t.someone;
  const actor = facts && row.actorId === null ? t.operator : named;
  const subject = facts?.email ?? named;
  const isOwnDeed = subject === actor && !BY_ANYONE.includes(action);
  const sentences = t.sentences({
    actor: isReader(actor) ? undefined : actor,
    subject,
    subjectIs: isReader(subject) ? 'reader' : isOwnDeed ? 'actor' : 'another',
    role: roleName(facts?.role),
    previousRole: roleName(facts?.previousRole),
    method: facts?.method && facts.method !== 'all' ? methodName(facts.method, language) : undefined,
    inviter: facts?.inviter,
    activated: facts?.status === 'ACTIVE',
    allSessions: facts?.email !== undefined,
    failure: failureIn(details ?? ''),
  });
  return `${sentences[action]}.`;
}

export function AuditSentence({ row }: { row: Row }) {
  const { language, caller } = useView();
  return <>{auditSentence(row, { language, reader: caller?.account.email })}</>;
}
