import { z } from 'zod';
import { tuningSettings } from '../../../common/identity-settings';
import { createLogger } from '../../../common/logging';
import { readSettings, UsageError, type Environment } from '../../../common/settings';
import { isOutage } from '../../platform/database/connection';
import { openDatabase } from '../../platform/database/database';
import { migrate } from '../../platform/database/migrate';
import { hashPassword } from '../../core/credentials/hashing';
import { passwordProblem } from '../../core/credentials/policy';
import { databaseSettings } from '../../platform/database/settings';
import { lockAdmins } from '../../core/accounts/admins';
import { appointAdmin } from './appoint-admin';
import { emailProblem } from '../../core/accounts/email';

const TIMEOUT_MS = 10_000;

/** `techcup admin reset`: works on the database alone, whether or not identity is running. */
export async function resetAdmin(
  environment: Environment,
  { email, password }: { email: string; password: string },
): Promise<'created' | 'recovered'> {
  if (emailProblem(email)) throw new UsageError(`"${email}" is not an email address`);
  if (passwordProblem(password)) throw new UsageError('The password must have from 8 characters to 72 bytes');
  const settings = readSettings(z.object({ ...databaseSettings, ...tuningSettings }), environment);
  const passwordHash = await hashPassword(password, settings.BCRYPT_COST);
  const database = openDatabase(settings, { size: 1, timeoutMs: TIMEOUT_MS });
  try {
    // The times are converted only once, so a command in someone's shell must not do it with the default zone.
    const JAVA_TIME_ZONE = environment.JAVA_TIME_ZONE?.trim() ? settings.JAVA_TIME_ZONE : undefined;
    await migrate({ ...settings, JAVA_TIME_ZONE }, createLogger('techcup', 'warn'));
    return await database.transaction(async (transaction) => {
      await lockAdmins(database, transaction);
      const appointment = { email, passwordHash, origin: 'techcup admin reset' };
      return appointAdmin({ database, settings, now: Date.now }, appointment, transaction);
    });
  } catch (error) {
    if (!isOutage(error)) throw error;
    throw new UsageError(`The database of DATABASE_URL cannot be reached: ${(error as Error).message}`);
  } finally {
    await database.pool.close();
  }
}
