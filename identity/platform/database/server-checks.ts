import type { Transaction } from 'sequelize';
import type { Logger } from '../../../common/logging';
import { UsageError } from '../../../common/settings';
import type { Select } from './connection';

const FACTS = `
  SELECT current_setting('server_version_num')::int AS version, current_setting('server_encoding') AS encoding,
    current_setting('default_transaction_isolation') AS isolation, pg_is_in_recovery() AS "isStandby",
    current_setting('transaction_read_only')::bool AS "isReadOnly", current_setting('synchronous_commit') AS commits,
    current_schema() AS schema, current_setting('search_path') AS path,
    (SELECT source IN ('client', 'session') FROM pg_settings WHERE name = 'search_path') AS "pathArrived",
    ARRAY(
      SELECT schemaname::text FROM pg_tables WHERE tablename = 'identity_migrations'
        AND (schemaname = 'public' OR schemaname = ANY (current_schemas(false)))
    ) AS homes`;

interface Facts {
  version: number;
  encoding: string;
  isolation: string;
  isStandby: boolean;
  isReadOnly: boolean;
  commits: string;
  schema: string | null;
  path: string;
  pathArrived: boolean;
  /** The schemas in which an earlier start may have left the accounts. */
  homes: string[];
}

function problemOf(facts: Facts, options = ''): string | undefined {
  const { version, encoding, isolation, schema, path, homes } = facts;
  if (version < 130_000)
    return `runs version ${Math.floor(version / 10_000)} of PostgreSQL. Identity needs 13 or later.`;
  if (encoding !== 'UTF8') return `has the encoding ${encoding}. Identity needs UTF8.`;
  if (facts.isStandby) return 'is a read-only standby. Name the primary.';
  if (facts.isReadOnly) return 'is read-only: default_transaction_read_only is on.';
  // A transaction that has waited for a lock must see what its holder wrote.
  if (!isolation.startsWith('read ')) {
    return `has default_transaction_isolation = ${isolation}. Run: ALTER ROLE CURRENT_USER SET default_transaction_isolation = 'read committed'`;
  }
  if (options.includes('search_path') && !facts.pathArrived) {
    return 'is behind a pooler that drops currentSchema and search_path. Use ALTER ROLE … SET search_path in their place.';
  }
  if (schema === null) return `has no schema that this user may use in its search_path (${path}). Create it first.`;
  if (homes.length > 0 && !homes.includes(schema)) {
    return `has identity's tables in the schema ${homes.join()}, but currentSchema or search_path now leads to ${schema}. Change that back, or move the tables.`;
  }
  return undefined;
}

/** Stops at a server on which identity would go wrong later. */
export async function checkServer(
  select: Select,
  { options, log }: { options: string | undefined; log: Logger },
  transaction: Transaction,
): Promise<void> {
  for (const facts of await select<Facts>(FACTS, {}, transaction)) {
    const problem = problemOf(facts, options);
    if (problem) throw new UsageError(`The database of DATABASE_URL ${problem}`);
    if (facts.commits === 'off') log.warn('synchronous_commit is off: a crash of the database can undo a logout');
  }
}
