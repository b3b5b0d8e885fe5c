import type { Sequelize } from 'sequelize';
import { UsageError } from '../../common/settings';
import { selectOn } from '../../identity/platform/database/connection';
import { readMigrations } from '../../identity/platform/database/migrate';

const HISTORY = 'identity_migrations';
const CREATION = /CREATE (?:OR REPLACE |UNLOGGED )?(?:TABLE|VIEW|FUNCTION|EXTENSION) (?:IF NOT EXISTS )?(\w+)/g;

/** What would go with the schema: its own objects, less an extension's, and the views and foreign keys that lead into it. */
const AT_STAKE = `
  WITH objects (id, schema, name) AS (
    SELECT oid, relnamespace, relname::text FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'f')
    UNION ALL SELECT oid, pronamespace, proname FROM pg_proc
    UNION ALL SELECT oid, extnamespace, extname FROM pg_extension
  ), inside AS (
    SELECT * FROM objects WHERE schema = 'public'::regnamespace AND id NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')
  )
  SELECT name FROM inside
  UNION SELECT ev_class::regclass::text FROM pg_rewrite JOIN pg_depend ON objid = pg_rewrite.oid JOIN inside ON id = refobjid
  UNION SELECT conrelid::regclass::text FROM pg_constraint JOIN inside ON id = confrelid
  ORDER BY name`;

/** A snapshot could not make someone else's objects again, and a restore would drop them. */
export async function refuseSharedDatabase(pool: Sequelize): Promise<void> {
  const select = selectOn(pool);
  const names = (await select<{ name: string }>(AT_STAKE)).map(({ name }) => name);
  const created = readMigrations().flatMap(({ sql }) => [...sql.matchAll(CREATION)].map(([, name]) => name));
  const ours = names.includes(HISTORY) ? [HISTORY, ...created] : [];
  const others = names.filter((name) => !ours.includes(name));
  const [elsewhere] = await select("SELECT 1 WHERE current_schema() <> 'public'");
  if (others.length === 0 && !elsewhere) return;
  const reason = elsewhere ? 'keeps its tables outside the schema public' : `also holds ${others.join(', ')}`;
  throw new UsageError(
    `This database ${reason}. Use pg_dump and pg_restore, and after a restore: techcup restore --local --sessions-only`,
  );
}
