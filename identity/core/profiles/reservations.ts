import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Transaction } from 'sequelize';
import { findByEmail, lockEmail } from '../accounts/account';
import type { Context } from '../context';
import { Refusal } from '../../platform/refusal';
import type { NewProfile } from '../../platform/siblings/users';
import { cluesTo, type Clues } from './clues';

const POLL_MS = 100;

/** One request's sole right to register an email. It is a row and no lock, because it lasts across HTTP calls. */
export interface Reservation {
  id: string;
  email: string;
}

/** A reservation is held no longer than its next two calls can take, since a retry after a crash has to wait it out. */
const holdMs = ({ settings }: Context) => 2 * settings.SIBLING_TIMEOUT_MS + 1000;

/** Locks the email, takes its reservation from a request that has died, and returns the id of the one that is left. */
export async function currentHolder(context: Context, email: string, transaction: Transaction) {
  const { database, now } = context;
  await lockEmail(database, email, transaction);
  const [holder] = await database.select<{ id: string }>(
    `WITH lapsed AS (
       UPDATE registrations SET held_until = NULL WHERE email_key(email) = email_key($email) AND held_until <= $now
     )
     SELECT id FROM registrations WHERE email_key(email) = email_key($email) AND held_until > $now`,
    { email, now: new Date(now()) },
    transaction,
  );
  return holder?.id;
}

/** Waits for a registration of the same email that is under way: only its end tells whether the email is taken. */
export async function reserveEmail(context: Context, email: string): Promise<Reservation> {
  const { database, now } = context;
  const id = randomUUID();
  const hold = holdMs(context);
  const deadline = performance.now() + hold + 10 * POLL_MS;
  while (performance.now() < deadline) {
    const reserved = await database.transaction(async (transaction) => {
      if (await currentHolder(context, email, transaction)) return false;
      if (await findByEmail(database, email, transaction)) throw new Refusal('email_taken');
      await database.select(
        `INSERT INTO registrations (id, email, started_at, held_until, check_after)
         VALUES ($id, $email, $now, $until, $now)`,
        { id, email, now: new Date(now()), until: new Date(now() + hold) },
        transaction,
      );
      return true;
    });
    if (reserved) return { id, email };
    await sleep(POLL_MS);
  }
  throw new Refusal('registration_in_progress');
}

const lost = () => new Refusal('service_unavailable', { cause: new Error('The reservation of the email lapsed') });

/** Writes down how to find the profile before it is asked for, renews the reservation, and says if others left theirs. */
export async function recordClues(context: Context, { id }: Reservation, profile: NewProfile) {
  const [renewed] = await context.database.select<{ hasPredecessors: boolean }>(
    `UPDATE registrations SET held_until = $until,
       trace = $clues::jsonb || jsonb_build_object('afterId', (SELECT coalesce(max(users_ms_user_id), 0)::text FROM users))
     WHERE id = $id AND held_until IS NOT NULL RETURNING EXISTS (
       SELECT FROM registrations AS other WHERE email_key(other.email) = email_key(registrations.email) AND other.id <> $id
     ) AS "hasPredecessors"`,
    { id, clues: JSON.stringify(cluesTo(profile)), until: new Date(context.now() + holdMs(context)) },
  );
  if (!renewed) throw lost();
  return renewed;
}

/** Ends the reservation in the transaction that makes the account. It fails if the profile may have been removed since. */
export async function fulfil(
  { database }: Context,
  { id, email }: Reservation,
  transaction: Transaction,
): Promise<void> {
  await lockEmail(database, email, transaction);
  const sql = 'DELETE FROM registrations WHERE id = $id AND held_until IS NOT NULL RETURNING id';
  if ((await database.select(sql, { id }, transaction)).length === 0) throw lost();
  if (await findByEmail(database, email, transaction)) throw new Refusal('email_taken');
}

/** Gives the reservation up, leaving what is known about its profile to whoever removes orphans. */
export async function abandon(
  { database }: Context,
  { id }: Reservation,
  known: Pick<Clues, 'profileId' | 'answered'>,
): Promise<void> {
  await database.select('UPDATE registrations SET held_until = NULL, trace = trace || $known WHERE id = $id', {
    id,
    known: JSON.stringify(known),
  });
}

export async function forget({ database }: Context, { id }: Pick<Reservation, 'id'>): Promise<void> {
  await database.select('DELETE FROM registrations WHERE id = $id', { id });
}
