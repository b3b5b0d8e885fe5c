import type { Transaction } from 'sequelize';
import { UsageError } from '../../../common/settings';
import type { Select } from './connection';

/** The tables that the migrations adopt from the Java service: each column's category of type, as pg_type has it. */
const JAVA_TABLES: Record<string, { needs: Record<string, string>; mayHave: string[] }> = {
  users: {
    needs: { id: 'N', email: 'S', password: 'S', role: 'S' },
    mayHave: ['status', 'users_ms_user_id', 'name', 'active'],
  },
  refresh_tokens: {
    needs: { id: 'N', token_hash: 'S', user_id: 'N', created_at: 'D', expires_at: 'D', revoked: 'B' },
    mayHave: ['users_ms_user_id'],
  },
  audit_logs: {
    needs: { id: 'N', action: 'S', user_email: 'S', details: 'S', ip_address: 'S', timestamp: 'D' },
    mayHave: [],
  },
};

const CREATE =
  /^CREATE (?:OR REPLACE |UNLOGGED |UNIQUE )?(?:TABLE|INDEX|SEQUENCE|VIEW|FUNCTION) (?:IF NOT EXISTS )?(\w+)/gm;

// A function with other arguments counts too: calls could go to it.
const EXISTING = `
  SELECT name::text FROM (
    SELECT relname, relnamespace FROM pg_class UNION SELECT proname, pronamespace FROM pg_proc
  ) AS object (name, namespace) JOIN pg_namespace ON pg_namespace.oid = namespace
  WHERE nspname = current_schema() AND name::text IN (SELECT json_array_elements_text($names)) ORDER BY 1`;

const COLUMNS = `
  SELECT attname AS name, typcategory AS category, attnotnull AND NOT atthasdef AND attidentity = '' AS "needsValue",
    pg_get_serial_sequence($table, attname) IS NOT NULL AS "isSerial"
  FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
  WHERE attrelid = to_regclass($table) AND attnum > 0 AND NOT attisdropped`;

interface Column {
  name: string;
  category: string;
  needsValue: boolean;
  isSerial: boolean;
}

const createdBy = (migrations: { sql: string }[]) =>
  migrations.flatMap(({ sql }) => [...sql.matchAll(CREATE)].map(([, name = '']) => name));

/** Hibernate leaves old columns behind, so beside the Java service's other tables an unknown one proves nothing. */
function misfit({ needs, mayHave }: (typeof JAVA_TABLES)[string], columns: Column[], hasCompany: boolean) {
  for (const [name, category] of Object.entries(needs)) {
    const column = columns.find((one) => one.name === name);
    if (!column) return `it has no column ${name}`;
    if (column.category !== category) return `its column ${name} has another type`;
    if (name === 'id' && !column.isSerial) return 'its id has no sequence';
  }
  const unknown = columns.filter(({ name }) => !(name in needs) && !mayHave.includes(name));
  const telling = unknown.find(({ needsValue }) => needsValue || !hasCompany);
  return telling && `it has a column ${telling.name}`;
}

/** Stops before the pending migrations would alter, replace or trip over something that another application made. */
export async function refuseOthersObjects(
  select: Select,
  { done, pending }: Record<'done' | 'pending', { sql: string }[]>,
  transaction: Transaction,
): Promise<void> {
  const ours = createdBy(done);
  const names = JSON.stringify(createdBy(pending).filter((name) => !ours.includes(name)));
  const existing = (await select<{ name: string }>(EXISTING, { names }, transaction)).map(({ name }) => name);
  const hasCompany = Object.keys(JAVA_TABLES).every((table) => existing.includes(table));
  const others = [];
  for (const name of existing) {
    const table = JAVA_TABLES[name];
    const reason = table && misfit(table, await select<Column>(COLUMNS, { table: name }, transaction), hasCompany);
    if (!table) others.push(name);
    else if (reason) others.push(`${name} (not the Java service's: ${reason})`);
  }
  if (others.length === 0) return;
  throw new UsageError(
    `The database of DATABASE_URL already holds ${others.join(', ')}. Identity needs these names, and has changed nothing. ` +
      'Give it a database of its own, or a schema: ?currentSchema=NAME.',
  );
}
