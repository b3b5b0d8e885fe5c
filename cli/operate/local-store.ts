import { AFTER_DUMP, BEFORE_DUMP } from '../../charts/kubernetes/restore-sql';
import { UsageError, type Environment } from '../../common/settings';
import { runPending } from '../../identity/platform/database/migrate';
import type { Workspace } from '../workspace';
import { checkArchive, isArchive, restoreArchive, type Shell } from './archive';
import { withLocalConnection, type Connection } from './connection';
import { execute } from './execute';
import { refuseSharedDatabase } from './shared-database';
import { decodeSnapshot, encodeSnapshot, loadSnapshot, takeSnapshot } from './snapshot';
import type { Store } from './store';

const REPEATABLE_READ = 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ';

/** The stack may be running or not. It also takes a cluster's dump, if psql and pg_restore are on PATH. */
export const withLocalStore = (workspace: Workspace, use: (store: Store) => Promise<void>): Promise<void> =>
  withLocalConnection(workspace, async (connection) => use(await localStore(connection, workspace.environment)));

async function localStore(connection: Connection, environment: Environment): Promise<Store> {
  const { where, pool, transaction } = connection;
  await refuseSharedDatabase(pool);
  const shell = shellFor(connection, environment);
  return {
    where,
    extension: 'json.gz',
    dump: () =>
      transaction(async (transaction) => {
        await pool.query(REPEATABLE_READ, { transaction });
        return encodeSnapshot(await takeSnapshot(pool, transaction));
      }),
    check: async (backup) => (isArchive(backup) ? checkArchive(shell, backup) : decodeSnapshot(backup).madeAt),
    async restore(backup, { say }) {
      say('Restoring, and ending every session…');
      if (isArchive(backup)) {
        await restoreArchive(shell, backup);
        await transaction((transaction) => runPending(pool, transaction));
        return;
      }
      await transaction(async (transaction) => {
        await pool.query(BEFORE_DUMP, { transaction });
        await loadSnapshot(pool, decodeSnapshot(backup), transaction);
        await pool.query(AFTER_DUMP, { transaction });
      });
    },
  };
}

function shellFor({ target }: Connection, environment: Environment): Shell {
  const { host, port, username, password, database, ssl } = target;
  const login = { PGHOST: host, PGPORT: String(port), PGUSER: username, PGPASSWORD: password, PGDATABASE: database };
  return async ([program, ...args], input) => {
    if (ssl) throw new UsageError('Over TLS, run pg_restore yourself, and then: techcup restore --sessions-only');
    return execute(program, args, { environment: { PATH: environment.PATH, ...login }, input });
  };
}
