import type { Context } from '../context';

const BATCH = 2000;
const DAY_MS = 86_400_000;

/** The one way past the trigger that keeps the log append-only. A row with no time has no age, and stays. */
export async function deleteOldAuditRows({ database, now, settings }: Context, signal?: AbortSignal): Promise<void> {
  if (settings.AUDIT_RETENTION_DAYS === undefined) return;
  const before = new Date(now() - settings.AUDIT_RETENTION_DAYS * DAY_MS);
  for (let deleted = BATCH; deleted === BATCH && !signal?.aborted;) {
    deleted = await database.transaction(async (transaction) => {
      await database.select("SELECT set_config('techcup.audit_retention', 'on', true)", {}, transaction);
      const rows = await database.select(
        `DELETE FROM audit_logs WHERE id = ANY(ARRAY(
           SELECT id FROM audit_logs WHERE timestamp < $before ORDER BY timestamp LIMIT ${BATCH} FOR UPDATE SKIP LOCKED
         )) RETURNING 1`,
        { before },
        transaction,
      );
      return rows.length;
    });
  }
}
