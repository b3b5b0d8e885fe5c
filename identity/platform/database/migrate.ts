import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sequelize, Transaction } from 'sequelize';
import type { Logger } from '../../../common/logging';
import { UsageError } from '../../../common/settings';
import { openPool, selectOn, sqlState } from './connection';
import { takeLock } from './database';
import { warnOfJavaAdmins } from './java-admins';
import { giveTimesAZone } from './java-times';
import { refuseOthersObjects } from './others-objects';
import { checkServer } from './server-checks';
import { connectionTarget, type DatabaseAddress } from './settings';

/** They run in the order of their names. A released one never changes, and a new one leaves the previous release working. */
const FOLDER = join(__dirname, 'migrations');

// A wrong user, password, option or database; a missing right; tables or rows that a migration does not fit.
const MISCONFIGURED = /^(0A|22|23|28|2B|3D|3F|42)/;

// Another schema's tables stay out of reach, and a limit that was meant for requests does not cut an index short.
const FOR_MIGRATING = `
  SELECT set_config('search_path', quote_ident(current_schema()), true),
    set_config('statement_timeout', '0', true), set_config('lock_timeout', '0', true)`;

/** Brings the schema up to date in one transaction, whose lock makes replicas that start together take turns. */
export async function migrate(settings: DatabaseAddress & { JAVA_TIME_ZONE?: string }, log: Logger): Promise<void> {
  const pool = openPool(settings, { size: 1 });
  const select = selectOn(pool);
  try {
    await pool.transaction(async (transaction) => {
      await checkServer(select, { options: connectionTarget(settings).options, log }, transaction);
      await select(FOR_MIGRATING, {}, transaction);
      await takeLock(select, 'migrations', transaction);
      await refuseOthersObjects(select, await readHistory(pool, transaction), transaction);
      const zone = settings.JAVA_TIME_ZONE;
      const columns = await giveTimesAZone(pool, { zone, transaction });
      if (columns.length > 0) log.warn({ zone, columns }, "read the Java service's times in JAVA_TIME_ZONE");
      for (const migration of await runPending(pool, transaction)) log.info({ migration }, 'migrated');
    });
    await warnOfJavaAdmins(select, log);
  } catch (error) {
    const { message } = error as Error;
    if (message.includes('unsupported startup parameter')) {
      throw new UsageError(
        `DATABASE_URL was refused: ${message}. Behind a pooler, set currentSchema, options and the time zone with ALTER ROLE.`,
      );
    }
    if (!MISCONFIGURED.test(sqlState(error) ?? '')) throw error;
    throw new UsageError(`DATABASE_URL was refused: ${message}`);
  } finally {
    await pool.close();
  }
}

export function readMigrations(): { name: string; sql: string }[] {
  const names = readdirSync(FOLDER).flatMap((file) => /^(.+)\.sql$/.exec(file)?.[1] ?? []);
  return names.sort().map((name) => ({ name, sql: readFileSync(join(FOLDER, `${name}.sql`), 'utf8') }));
}

async function readHistory(pool: Sequelize, transaction: Transaction, migrations = readMigrations()) {
  const select = selectOn(pool);
  const table =
    'CREATE TABLE IF NOT EXISTS identity_migrations (name text PRIMARY KEY, ran_at timestamptz DEFAULT now())';
  await pool.query(table, { transaction, raw: true });
  const rows = await select<{ name: string }>(
    'SELECT identity_migrations.name FROM identity_migrations',
    {},
    transaction,
  );
  const hasRun = ({ name }: { name: string }) => rows.some((row) => row.name === name);
  return { done: migrations.filter(hasRun), pending: migrations.filter((migration) => !hasRun(migration)) };
}

export async function runPending(pool: Sequelize, transaction: Transaction, migrations = readMigrations()) {
  const { pending } = await readHistory(pool, transaction, migrations);
  for (const { name, sql } of pending) {
    await pool.query(sql, { transaction, raw: true });
    await selectOn(pool)('INSERT INTO identity_migrations (name) VALUES ($name)', { name }, transaction);
  }
  return pending.map(({ name }) => name);
}
