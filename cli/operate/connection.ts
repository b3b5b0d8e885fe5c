import type { Sequelize, Transaction } from 'sequelize';
import { z } from 'zod';
import { readSettings, UsageError, type Environment } from '../../common/settings';
import { isOutage, openPool, sqlState } from '../../identity/platform/database/connection';
import { connectionTarget, databaseSettings } from '../../identity/platform/database/settings';
import { pointedAt, withLocalDatabase } from '../local/database';
import { withDotenv } from '../project/dotenv';
import type { Workspace } from '../workspace';

const DEADLOCK = '40P01';
const TRIES = 5;

export interface Connection {
  /** For people. */
  where: string;
  target: ReturnType<typeof connectionTarget>;
  pool: Sequelize;
  /** Tries again after a deadlock: a restore locks every table, under an identity that may be running. */
  transaction: <Result>(work: (transaction: Transaction) => Promise<Result>) => Promise<Result>;
}

type Use = (connection: Connection) => Promise<void>;

/** To DATABASE_URL, or else to the local stack's database, whether or not the stack is running. */
export function withLocalConnection({ environment: given, cwd }: Workspace, use: Use): Promise<void> {
  const environment = withDotenv(given, cwd);
  return withLocalDatabase({ environment, cwd }, (url) => withConnection(pointedAt(url, environment), use));
}

async function withConnection(environment: Environment, use: Use): Promise<void> {
  const settings = readSettings(z.object(databaseSettings), environment);
  const target = connectionTarget(settings);
  const where = `the database "${target.database}" at ${target.host}:${target.port}`;
  const pool = openPool(settings, { size: 1 });
  const transaction: Connection['transaction'] = async (work) => {
    for (let tries = 1; ; tries += 1) {
      try {
        return await pool.transaction(work);
      } catch (error) {
        if (sqlState(error) !== DEADLOCK || tries === TRIES) throw error;
      }
    }
  };
  try {
    await use({ where, target, pool, transaction });
  } catch (error) {
    if (!isOutage(error) && !sqlState(error)) throw error;
    throw new UsageError(`There is trouble with ${where}: ${(error as Error).message}`);
  } finally {
    await pool.close();
  }
}
