import { CLOUD_NATIVE_PG, DATABASE_NAME, SECRETS } from '../../../charts/kubernetes/names';
import { UsageError } from '../../../common/settings';
import { databaseOf } from '../cluster-database';
import type { Plan } from './plan';

const OWNER = DATABASE_NAME;
const DEPUTY = `${DATABASE_NAME}_rotating`;

const RESTART = 'kubectl rollout restart deployment/identity';

const INSTEAD = {
  external: `The database is external, so its passwords are yours to change. To lose no request:
  1. Make a second role: CREATE ROLE next LOGIN PASSWORD '…' IN ROLE <owner>; ALTER ROLE next SET role = <owner>;
  2. Name it in DATABASE_URL of the Secret ${SECRETS.DATABASE_URL}, and run: ${RESTART}
  3. When the old pods have gone, take the password from the role that they used.`,
  cloudNativePg: `CloudNativePG keeps this password, in the Secret ${CLOUD_NATIVE_PG.loginSecret}. Change \`password\` there, and the
password within \`uri\`. The operator applies it. Then run: ${RESTART}
Until its pods are replaced, identity can open no new connection.`,
};

/** A role has one password, and identity opens connections at any time. So a deputy serves while the owner's changes. */
export const databasePlan: Plan = async ({ cluster, identity, values, fresh }) => {
  const database = await databaseOf(cluster, identity);
  if (database.kind !== 'bundled') throw new UsageError(INSTEAD[database.kind]);

  const psql = (sql: string, ...options: string[]) =>
    database.shell(['psql', '-XqAt', '--set=ON_ERROR_STOP=1', '--set=VERBOSITY=terse', ...options], sql);
  const asSuperuser = (sql: string) => async () => {
    // The owner on a volume of the first release, and `postgres` on a later one.
    const superuser = String(await psql('SELECT rolname FROM pg_roles WHERE oid = 10')).trim();
    const keepOutOfLog = 'SET log_statement = none; SET log_min_error_statement = panic;';
    await psql(`${keepOutOfLog} ${sql}`, `--username=${superuser}`);
  };
  const urlFor = (username: string) =>
    Object.assign(new URL(values.DATABASE_URL ?? ''), { username, password: fresh }).href;

  return [
    {
      title: `Connect as the temporary role ${DEPUTY}`,
      prepare: asSuperuser(`
        DROP ROLE IF EXISTS ${DEPUTY};
        CREATE ROLE ${DEPUTY} LOGIN PASSWORD '${fresh}' IN ROLE ${OWNER};
        ALTER ROLE ${DEPUTY} SET role = ${OWNER};`),
      values: { DATABASE_URL: urlFor(DEPUTY) },
    },
    {
      title: `Change the password of ${OWNER}, end the connections made with the old one, and connect as ${OWNER}`,
      prepare: asSuperuser(`
        ALTER ROLE ${OWNER} PASSWORD '${fresh}';
        SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = '${OWNER}' AND client_addr IS NOT NULL;`),
      values: { DATABASE_URL: urlFor(OWNER), POSTGRES_PASSWORD: fresh },
    },
    { title: 'Drop the temporary role', prepare: asSuperuser(`DROP ROLE IF EXISTS ${DEPUTY};`) },
  ];
};
