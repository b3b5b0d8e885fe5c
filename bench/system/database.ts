import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { startPostgres } from '../../cli/local/postgres';
import type { Run } from './run';

export interface DatabaseServer {
  /** Makes an empty database, and gives its URL. */
  create(): Promise<string>;
}

/** PostgreSQL with its default settings: 128 MB of shared buffers, and every commit flushed to disk. */
export async function startDatabaseServer({ folder, keep }: Run): Promise<DatabaseServer> {
  const server = keep(await startPostgres({ directory: join(folder, 'postgres'), password: randomUUID() }));
  let count = 0;
  return {
    async create() {
      const name = `bench_${++count}`;
      await execute(server.url, [`CREATE DATABASE ${name}`]);
      return new URL(name, server.url).href;
    },
  };
}

export async function execute(url: string, statements: readonly string[]): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    for (const statement of statements) await client.query(statement);
  } finally {
    await client.end();
  }
}

/** Leaves a freshly filled database as a settled one would be, with no vacuum or checkpoint still to come. */
export const SETTLE = ['VACUUM ANALYZE', 'CHECKPOINT'];

/** Runs inserts into identity's tables, and settles them. Building an index afterwards is far quicker than keeping it up. */
export function fill(url: string, inserts: readonly string[]): Promise<void> {
  const forEachIndex = (statement: string) =>
    `DO $$ DECLARE one record; BEGIN FOR one IN TABLE lifted LOOP EXECUTE ${statement}; END LOOP; END $$`;
  return execute(url, [
    "SET maintenance_work_mem = '512MB'",
    `CREATE TEMPORARY TABLE lifted AS SELECT indexname, indexdef FROM pg_indexes
     WHERE tablename IN ('users', 'audit_logs') AND indexdef NOT LIKE 'CREATE UNIQUE%'`,
    forEachIndex("'DROP INDEX ' || one.indexname"),
    ...inserts,
    forEachIndex('one.indexdef'),
    ...SETTLE,
  ]);
}
