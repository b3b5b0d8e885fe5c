import { gunzipSync, gzipSync } from 'node:zlib';
import type { Sequelize, Transaction } from 'sequelize';
import { z } from 'zod';
import { UsageError } from '../../common/settings';
import { selectOn } from '../../identity/platform/database/connection';
import { readMigrations, runPending } from '../../identity/platform/database/migrate';

// The embedded PostgreSQL comes without pg_dump, so the local stack's backup is a snapshot: the names of the
// migrations, which make the tables again, and the rows.

const FORMAT = 'techcup-snapshot-1';

const snapshotSchema = z.object({
  format: z.literal(FORMAT),
  madeAt: z.string(),
  migrations: z.array(z.string()),
  counters: z.array(z.object({ name: z.string(), value: z.string() })),
  /** By table. The JSON stays text, since JavaScript would round a bigint. */
  rows: z.record(z.string(), z.string()),
});

export type Snapshot = z.output<typeof snapshotSchema>;

export const encodeSnapshot = (snapshot: Snapshot): Buffer => gzipSync(JSON.stringify(snapshot));

export function decodeSnapshot(backup: Buffer): Snapshot {
  try {
    return snapshotSchema.parse(JSON.parse(gunzipSync(backup).toString()));
  } catch {
    throw new UsageError('This is not a backup, or it is damaged.');
  }
}

const TABLES = `
  SELECT attrelid::regclass::text AS name, string_agg(quote_ident(attname), ', ') AS columns
  FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
  WHERE relnamespace = 'public'::regnamespace AND relkind = 'r' AND relname <> 'identity_migrations'
    AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
  GROUP BY attrelid`;

const COUNTERS = `
  SELECT quote_ident(sequencename) AS name, last_value::text AS value FROM pg_sequences
  WHERE schemaname = 'public' AND last_value IS NOT NULL`;

// With these lifted, the tables can be filled in any order.
const FOREIGN_KEYS = `
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS lift,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS impose
  FROM pg_constraint WHERE contype = 'f' AND connamespace = 'public'::regnamespace`;

const tablesOf = (pool: Sequelize, transaction: Transaction) =>
  selectOn(pool)<{ name: string; columns: string }>(TABLES, undefined, transaction);

/** The transaction must be a repeatable read. */
export async function takeSnapshot(pool: Sequelize, transaction: Transaction): Promise<Snapshot> {
  const select = <Row extends object>(sql: string) => selectOn(pool)<Row>(sql, undefined, transaction);
  const rows: Snapshot['rows'] = {};
  for (const { name } of await tablesOf(pool, transaction)) {
    const [all] = await select<{ json: string | null }>(`SELECT json_agg(whole)::text AS json FROM ${name} AS whole`);
    rows[name] = all?.json ?? '[]';
  }
  const migrations = (await select<{ name: string }>('SELECT name FROM identity_migrations')).map(({ name }) => name);
  return { format: FORMAT, madeAt: new Date().toISOString(), migrations, counters: await select(COUNTERS), rows };
}

/** Fills an empty schema, and brings it up to date. */
export async function loadSnapshot(pool: Sequelize, snapshot: Snapshot, transaction: Transaction): Promise<void> {
  const run = <Row extends object>(sql: string, bind?: Record<string, unknown>) =>
    selectOn(pool)<Row>(sql, bind, transaction);
  const migrations = readMigrations().filter(({ name }) => snapshot.migrations.includes(name));
  if (migrations.length < snapshot.migrations.length) {
    throw new UsageError('A newer release made this backup. Restore it with that one.');
  }
  await runPending(pool, transaction, migrations);

  const tables = await tablesOf(pool, transaction);
  const foreignKeys = await run<{ lift: string; impose: string }>(FOREIGN_KEYS);
  for (const { lift } of foreignKeys) await run(lift);
  for (const { name, columns } of tables) {
    await run(`ALTER TABLE ${name} DISABLE TRIGGER USER; DELETE FROM ${name}`);
    await run(
      `INSERT INTO ${name} (${columns}) OVERRIDING SYSTEM VALUE
       SELECT ${columns} FROM json_populate_recordset(NULL::${name}, $rows)`,
      { rows: snapshot.rows[name] ?? '[]' },
    );
    await run(`ALTER TABLE ${name} ENABLE TRIGGER USER`);
  }
  for (const { impose } of foreignKeys) await run(impose);
  for (const counter of snapshot.counters) await run('SELECT setval(to_regclass($name), $value)', counter);
  await runPending(pool, transaction);
}
