import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Sequelize, Transaction } from 'sequelize';
import { Umzug } from 'umzug';
import type { Logger } from '../../../common/logging';
import { UsageError } from '../../../common/settings';
import { openPool, selectOn, sqlState } from './connection';
import { takeLock } from './database';
import { giveTimesAZone } from './java-times';
import type { DatabaseAddress } from './settings';

/** In order. A released migration never changes, and a new one must leave the previous release working. */
const MIGRATIONS = ['001-accounts', '002-sessions', '003-audit', '004-throttles', '005-registrations'];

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
      for (const { name } of await migrator(pool, transaction).up()) log.info({ migration: name }, 'migrated');
    });
  } catch (error) {
    if (!MISCONFIGURED.test(sqlState(error) ?? '')) throw error;
    throw new UsageError(`DATABASE_URL was refused: ${(error as Error).message}`);
  } finally {
    await pool.close();
  }
}

// umzug's own Sequelize storage cannot join a transaction.
function migrator(pool: Sequelize, transaction: Transaction): Umzug {
  const select = selectOn(pool);
  const run = (sql: string) => pool.query(sql, { transaction, raw: true });
  return new Umzug({
    logger: undefined,
    migrations: MIGRATIONS.map((name) => ({
      name,
      up: () => run(readFileSync(join(__dirname, 'migrations', `${name}.sql`), 'utf8')),
    })),
    storage: {
      async executed() {
        await run(
          'CREATE TABLE IF NOT EXISTS identity_migrations (name text PRIMARY KEY, ran_at timestamptz DEFAULT now())',
        );
        const rows = await select<{ name: string }>('SELECT name FROM identity_migrations', {}, transaction);
        return rows.map(({ name }) => name);
      },
      async logMigration({ name }) {
        await select('INSERT INTO identity_migrations (name) VALUES ($name)', { name }, transaction);
      },
      unlogMigration: () => Promise.reject(new Error('Migrations only go forward')),
    },
  });
}
