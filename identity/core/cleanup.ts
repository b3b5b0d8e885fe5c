import type { Context } from './context';

const EXPIRING_TABLES = [
  'refresh_tokens',
  'sessions',
  'revocations',
  'throttle_attempts',
  'known_addresses',
  'links',
  'invitations',
];
const BATCH = 2000;

/** Works in short batches that skip locked rows, so that replicas can run it together and no request waits for it. */
export async function deleteExpired({ database, now }: Context, signal?: AbortSignal): Promise<void> {
  for (const table of EXPIRING_TABLES) {
    let deleted = BATCH;
    while (deleted === BATCH && !signal?.aborted) {
      const rows = await database.select(
        `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(
           SELECT ctid FROM ${table} WHERE expires_at < $now ORDER BY expires_at LIMIT ${BATCH} FOR UPDATE SKIP LOCKED
         )) RETURNING 1`,
        { now: new Date(now()) },
      );
      deleted = rows.length;
    }
  }
}
