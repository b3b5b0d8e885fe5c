import { z } from 'zod';
import { tuningSettings } from '../../common/identity-settings';
import { createLogger } from '../../common/logging';
import { readSettings, UsageError, type Environment } from '../../common/settings';
import { isOutage } from '../platform/database/connection';
import { openDatabase, type Database } from '../platform/database/database';
import { migrate } from '../platform/database/migrate';
import { databaseSettings } from '../platform/database/settings';

const TIMEOUT_MS = 10_000;

/** For an operator's command, which works on the database alone, whether or not identity is running. */
export async function onDatabase<Result>(
  environment: Environment,
  work: (database: Database) => Promise<Result>,
): Promise<Result> {
  const settings = readSettings(
    z.object({ ...databaseSettings, JAVA_TIME_ZONE: tuningSettings.JAVA_TIME_ZONE }),
    environment,
  );
  const database = openDatabase(settings, { size: 1, timeoutMs: TIMEOUT_MS });
  try {
    // The times are converted only once, so a command in someone's shell must not do it with the default zone.
    const JAVA_TIME_ZONE = environment.JAVA_TIME_ZONE?.trim() ? settings.JAVA_TIME_ZONE : undefined;
    await migrate({ ...settings, JAVA_TIME_ZONE }, createLogger('techcup', 'error'));
    return await work(database);
  } catch (error) {
    if (!isOutage(error)) throw error;
    throw new UsageError(`The database of DATABASE_URL cannot be reached: ${(error as Error).message}`);
  } finally {
    await database.pool.close();
  }
}
