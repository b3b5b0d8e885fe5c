import type { Transaction } from 'sequelize';
import type { Language } from '../../../common/errors';
import type { Context } from '../context';

export interface QueuedMail {
  kind: 'reset' | 'invitation' | 'verify' | 'password-changed' | 'factors-changed';
  /** Whether an account has this address is for the sender to find out. */
  email: string;
  language: Language;
  invitationId?: string | null;
}

export type LeasedMail = QueuedMail & { id: string; createdAt: Date };

/** How long a mail waits for a replica that died while sending it. One that is merely slow causes a second copy. */
const LEASE_MS = 30_000;

type Parts = Pick<Context, 'database' | 'now'>;
export type Outbox = Parts & { settings: { SMTP_URL?: string } };

/** In the transaction of the cause. Without a mail server it does nothing. */
export async function queueMail(
  { database, now, settings }: Outbox,
  mail: QueuedMail,
  transaction: Transaction,
): Promise<void> {
  if (settings.SMTP_URL === undefined) return;
  await database.select(
    `INSERT INTO outbox (kind, email, language, invitation_id, created_at, send_after)
     VALUES ($kind, $email, $language, $invitationId, $now, $now)`,
    { invitationId: null, ...mail, now: new Date(now()) },
    transaction,
  );
}

export async function dropQueuedResets({ database }: Parts, email: string, transaction: Transaction): Promise<void> {
  const sql = "DELETE FROM outbox WHERE kind = 'reset' AND email_key(email) = email_key($email)";
  await database.select(sql, { email }, transaction);
}

export async function leaseMail({ database, now }: Parts): Promise<LeasedMail | undefined> {
  const [mail] = await database.select<LeasedMail>(
    `UPDATE outbox SET send_after = $until
     WHERE id = (SELECT id FROM outbox WHERE send_after <= $now ORDER BY send_after LIMIT 1 FOR UPDATE SKIP LOCKED)
     RETURNING id, kind, email, language, invitation_id AS "invitationId", created_at AS "createdAt"`,
    { now: new Date(now()), until: new Date(now() + LEASE_MS) },
  );
  return mail;
}

/** The pause grows with the mail's age, from a second to five minutes. */
export async function postponeMail({ database, now }: Parts, { id, createdAt }: LeasedMail): Promise<void> {
  const pauseMs = Math.min(Math.max((now() - createdAt.getTime()) / 4, 1000), 300_000);
  await database.select('UPDATE outbox SET send_after = $at WHERE id = $id', { id, at: new Date(now() + pauseMs) });
}

export async function deleteMail({ database }: Parts, { id }: LeasedMail): Promise<void> {
  await database.select('DELETE FROM outbox WHERE id = $id', { id });
}

/** 0 when nothing is waiting. */
export async function oldestMailAgeMs({ database, now }: Parts): Promise<number> {
  const [row] = await database.select<{ oldest: Date | null }>('SELECT min(created_at) AS oldest FROM outbox');
  return row?.oldest ? Math.max(0, now() - row.oldest.getTime()) : 0;
}
