import { once } from 'node:events';
import type { Context } from '../../core/context';
import { oldestMailAgeMs } from '../../core/outbox/queue';

/** Shorter than the gateway waits for identity. */
const PATIENCE_MS = 12_000;

interface Asker {
  adminId: string;
  requestId: string;
}

/** What only identity can find out. It changes nothing, and sends no mail. */
export async function diagnose(context: Context, asker: Asker) {
  const { settings, now, mailer, usersService, teamsService } = context;
  const time = new Date(now()).toISOString();
  const databaseAheadMs = await databaseSkew(context);
  const [users, teams, mail] = await Promise.all([
    problemOf(usersService.probe(asker)),
    problemOf(teamsService.isEnrolled({ ...asker, userId: asker.adminId })),
    mailer ? problemOf(mailer.verify()) : null,
  ]);
  return {
    time,
    databaseAheadMs,
    origins: settings.FRONTEND_URL,
    publicUrl: settings.PUBLIC_URL ?? null,
    siblings: [
      { name: 'users', problem: users },
      { name: 'teams', problem: teams },
    ],
    mail: mailer ? { problem: mail, oldestAgeSeconds: Math.round((await oldestMailAgeMs(context)) / 1000) } : null,
  };
}

// The database reads its clock at some moment of the query, so only what lies outside it is skew.
async function databaseSkew({ database, now }: Context): Promise<number> {
  const askedAt = now();
  const [row] = await database.select<{ time: Date }>('SELECT clock_timestamp() AS time');
  const time = Number(row?.time);
  return time - Math.min(Math.max(time, askedAt), now());
}

function problemOf(attempt: Promise<unknown>): Promise<string | null> {
  const givingUp = once(AbortSignal.timeout(PATIENCE_MS), 'abort').then(() => `No answer in ${PATIENCE_MS / 1000} s`);
  return Promise.race([attempt.then(() => null, rootCause), givingUp]);
}

function rootCause(error: NodeJS.ErrnoException): string {
  return error.cause ? rootCause(error.cause as Error) : error.message || String(error.code);
}
