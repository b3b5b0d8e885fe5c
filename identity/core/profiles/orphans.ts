import { randomUUID } from 'node:crypto';
import type { Context } from '../context';
import { currentHolder, forget } from './reservations';
import { recognise, type Clues } from './clues';

/** How long after its time-out a request may still make a profile in the users service. */
const DOUBT_MS = 10 * 60_000;
/** How long a list of profiles that cannot be read is asked for again. */
const GIVE_UP_MS = 24 * 3_600_000;
const SWEEP_BATCH = 50;

interface Unfinished {
  id: string;
  startedAt: Date;
  clues: Clues | null;
}

interface Search {
  email: string;
  requestId: string;
  /** The caller's own reservation of the email, if it has one. */
  reservationId?: string;
}

/** Deletes the profiles that unfinished registrations of the email left. */
export async function removeOrphans(context: Context, { email, requestId, reservationId }: Search): Promise<void> {
  const { database, usersService, log, now } = context;
  const unfinished = await database.select<Unfinished>(
    `SELECT id, started_at AS "startedAt", trace AS clues FROM registrations
     WHERE email_key(email) = email_key($email) AND (held_until IS NULL OR held_until <= $now) AND id IS DISTINCT FROM $own`,
    { email, now: new Date(now()), own: reservationId ?? null },
  );
  if (unfinished.length === 0) return;
  const profiles = unfinished.some(({ clues }) => clues && clues.profileId === undefined)
    ? await usersService.findProfiles(email, requestId).catch((err: unknown) => {
        log.warn({ err, requestId }, 'the list of profiles could not be read');
        return undefined;
      })
    : [];
  // The list came first, so a request that starts after this check cannot have made anything in it.
  if ((await database.transaction((transaction) => currentHolder(context, email, transaction))) !== reservationId)
    return;

  for (const { id, startedAt, clues } of unfinished) {
    const orphanIds = await withoutAccounts(context, clues ? recognise(clues, profiles ?? []) : []);
    for (const profileId of orphanIds) {
      await usersService.deleteProfile(profileId, requestId);
      log.info({ event: 'orphan_profile_removed', profileId, requestId }, 'removed an orphan profile');
    }
    if (clues && orphanIds.length === 0) {
      const patienceMs = !profiles ? GIVE_UP_MS : clues.answered ? 0 : DOUBT_MS;
      if (now() - startedAt.getTime() < patienceMs) continue;
      if (!profiles) log.warn({ event: 'orphan_profile_possible', email }, 'a profile may have been left behind');
    }
    await forget(context, { id });
  }
}

async function withoutAccounts({ database }: Context, profileIds: string[]): Promise<string[]> {
  const owners = await database.users.findAll({ where: { usersMsUserId: profileIds }, raw: true });
  return profileIds.filter((id) => !owners.some(({ usersMsUserId }) => usersMsUserId === id));
}

/** Looks after the registrations that nobody sent again, each less often as it ages. They share one list. */
export async function sweepOrphans(context: Context): Promise<void> {
  const due = await context.database.select<{ email: string }>(
    `UPDATE registrations SET check_after = $now::timestamptz + least(($now - started_at) / 2, interval '5 minutes')
     WHERE id IN (
       SELECT id FROM registrations WHERE check_after <= $now AND (held_until IS NULL OR held_until <= $now)
       ORDER BY check_after LIMIT ${SWEEP_BATCH}
     ) AND check_after <= $now RETURNING email`,
    { now: new Date(context.now()) },
  );
  const requestId = randomUUID();
  const sweep = (email: string) =>
    removeOrphans(context, { email, requestId }).catch((err: unknown) =>
      context.log.warn({ err, requestId }, 'an orphan profile could not be removed yet'),
    );
  await Promise.all([...new Set(due.map(({ email }) => email))].map(sweep));
}
