import type { Sequelize, Transaction } from 'sequelize';
import { UsageError } from '../../../common/settings';
import { selectOn } from './connection';

/**
 * Turns the Java service's zone-less times into instants, and returns the columns that it changed. This runs at every
 * start and is no migration, because going back to the Java service may turn the columns back.
 */
export async function giveTimesAZone(
  pool: Sequelize,
  { zone, transaction }: { zone: string | undefined; transaction: Transaction },
): Promise<string[]> {
  const columns = await selectOn(pool)<{ table: string; column: string }>(
    `SELECT attrelid::regclass::text AS table, attname AS column FROM pg_attribute
     WHERE attrelid IN (to_regclass('refresh_tokens'), to_regclass('audit_logs'))
       AND attname IN ('created_at', 'expires_at', 'timestamp') AND atttypid = 'timestamp'::regtype`,
    {},
    transaction,
  );
  for (const { table, column } of columns) {
    if (zone === undefined) {
      throw new UsageError('JAVA_TIME_ZONE is required: this would take over the tables of the Java service.');
    }
    await pool.query(
      `ALTER TABLE ${table} ALTER "${column}" TYPE timestamptz USING "${column}" AT TIME ZONE ${pool.escape(zone)}`,
      { transaction },
    );
  }
  return columns.map(({ table, column }) => `${table}.${column}`);
}
