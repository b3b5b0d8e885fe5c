import { randomUUID } from 'node:crypto';
import type { Context } from '../context';
import type { ListedProfile } from '../../platform/siblings/users';
import { currentHolder, forget } from './claims';
import { recognise, type Trace } from './trace';

/** How long after its time-out a request may still make a profile in the users service. */
const DOUBT_MS = 10 * 60_000;

interface Unfinished {
  id: string;
  startedAt: Date;
  trace: Trace | null;
}

interface Search {
  email: string;
  requestId: string;
  /** Fetched before this is called. Undefined if the list could not be read. */
  profiles: ListedProfile[] | undefined;
  /** The caller's own claim on the email, if it has one. */
  claimId?: string;
}

/**
 * A profile that is in the list and has no account is an orphan only if no request is still working on the email. The
 * list comes first, so a request that starts after this check cannot have made anything in it.
 */
function findOrphans(context: Context, { email, profiles, claimId }: Search) {
  const { database } = context;
  return database.transaction(async (transaction) => {
    if ((await currentHolder(context, email, transaction)) !== claimId) return [];
    const unfinished = await database.select<Unfinished>(
      `SELECT id, started_at AS "startedAt", trace FROM registrations
       WHERE email_key(email) = email_key($email) AND held_until IS NULL`,
      { email },
      transaction,
    );
    const findings = [];
    for (const registration of unfinished) {
      const found = registration.trace ? recognise(registration.trace, profiles ?? []) : undefined;
      const owned = found && (await database.users.count({ where: { usersMsUserId: found }, transaction })) > 0;
      findings.push({ ...registration, orphanId: owned ? undefined : found });
    }
    return findings;
  });
}

/** Deletes the profiles that unfinished registrations of the email left, and says whether any may still turn up. */
export async function removeOrphans(context: Context, search: Search): Promise<{ removed: boolean; doubt: boolean }> {
  const { usersService, log, now } = context;
  const { email, requestId, profiles } = search;
  const result = { removed: false, doubt: false };
  for (const { id, startedAt, trace, orphanId } of await findOrphans(context, search)) {
    if (orphanId) {
      await usersService.deleteProfile(orphanId, requestId);
      log.info({ event: 'orphan_profile_removed', profileId: orphanId, requestId }, 'removed an orphan profile');
      result.removed = true;
    } else if (trace?.earlierIds === null) {
      log.warn({ event: 'orphan_profile_possible', email, requestId }, 'a profile may have been left behind');
    } else if (trace && (!profiles || (!trace.answered && now() - startedAt.getTime() < DOUBT_MS))) {
      result.doubt = true;
      continue;
    }
    await forget(context, { id });
  }
  return result;
}

/** Looks after the registrations that nobody sent again, each less often as it ages. */
export async function sweepOrphans(context: Context): Promise<void> {
  const due = await context.database.select<{ email: string }>(
    `UPDATE registrations SET check_after = $now::timestamptz + least(($now - started_at) / 2, interval '5 minutes')
     WHERE check_after <= $now AND (held_until IS NULL OR held_until <= $now) RETURNING email`,
    { now: new Date(context.now()) },
  );
  if (due.length === 0) return;
  const requestId = randomUUID();
  const profiles = await context.usersService.listProfiles(requestId);
  for (const email of new Set(due.map((registration) => registration.email))) {
    await removeOrphans(context, { email, requestId, profiles }).catch((err: unknown) =>
      context.log.warn({ err, requestId }, 'an orphan profile could not be removed yet'),
    );
  }
}
