import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sequelize, Transaction } from 'sequelize';
import type { Logger } from '../../../common/logging';
import { UsageError } from '../../../common/settings';
import { openPool, selectOn, sqlState } from './connection';
import { takeLock } from './database';
import { giveTimesAZone } from './java-times';
import type { DatabaseAddress } from './settings';

/** They run in the order of their names. A released one never changes, and a new one leaves the previous release working. */
const FOLDER = join(__dirname, 'migrations');

// A wrong user or password, no such database, no right to create tables.
const MISCONFIGURED = /^(28|3D|42501)/;

/** Brings the schema up to date in one transaction, whose lock makes replicas that start together take turns. */
export async function migrate(settings: DatabaseAddress & { JAVA_TIME_ZONE?: string }, log: Logger): Promise<void> {
  const pool = openPool(settings, { size: 1 });
  const select = selectOn(pool);
  try {
    await pool.transaction(async (transaction) => {
      await takeLock(select, 'migrations', transaction);
      const zone = settings.JAVA_TIME_ZONE;
      const columns = await giveTimesAZone(pool, { zone, transaction });
      if (columns.length > 0) log.warn({ zone, columns }, "read the Java service's times in JAVA_TIME_ZONE");
      for (const migration of await runPending(pool, transaction)) log.info({ migration }, 'migrated');
    });
  } catch (error) {
    if (!MISCONFIGURED.test(sqlState(error) ?? '')) throw error;
    throw new UsageError(`DATABASE_URL was refused: ${(error as Error).message}`);
  } finally {
    await pool.close();
  }
}

export function readMigrations(): { name: string; sql: string }[] {
  const names = readdirSync(FOLDER).flatMap((file) => /^(.+)\.sql$/.exec(file)?.[1] ?? []);
  return names.sort().map((name) => ({ name, sql: readFileSync(join(FOLDER, `${name}.sql`), 'utf8') }));
}

export async function runPending(pool: Sequelize, transaction: Transaction, migrations = readMigrations()) {
  const select = selectOn(pool);
  const run = (sql: string) => pool.query(sql, { transaction, raw: true });
  await run('CREATE TABLE IF NOT EXISTS identity_migrations (name text PRIMARY KEY, ran_at timestamptz DEFAULT now())');
  const done = await select<{ name: string }>('SELECT name FROM identity_migrations', {}, transaction);
  const pending = migrations.filter(({ name }) => !done.some((row) => row.name === name));
  for (const { name, sql } of pending) {
    await run(sql);
    await select('INSERT INTO identity_migrations (name) VALUES ($name)', { name }, transaction);
  }
  return pending.map(({ name }) => name);
}
