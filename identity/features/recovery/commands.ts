import { z } from 'zod';
import { featureSecrets, tuningSettings } from '../../../common/identity-settings';
import { origin, readSettings, UsageError, type Environment } from '../../../common/settings';
import { findByEmail, isActive, lockAccount, roleOf } from '../../core/accounts/account';
import { lockAdmins } from '../../core/accounts/admins';
import { emailProblem } from '../../core/accounts/email';
import { hashPassword } from '../../core/credentials/hashing';
import { passwordProblem } from '../../core/credentials/policy';
import { issueResetLink } from '../../core/links/reset-link';
import { onDatabase } from '../../core/operator';
import { appointAdmin } from './appoint-admin';

interface Reset {
  email: string;
  password: string;
  /** Throws unless the operator agrees. */
  confirm: (question: string) => Promise<void>;
}

/** `techcup admin reset`. */
export async function resetAdmin(
  environment: Environment,
  { email, password, confirm }: Reset,
): Promise<'created' | 'recovered'> {
  if (emailProblem(email)) throw new UsageError(`"${email}" is not an email address`);
  if (passwordProblem(password)) throw new UsageError('The password must have from 8 characters to 72 bytes of UTF-8');
  const settings = readSettings(z.object({ ...tuningSettings, SMTP_URL: featureSecrets.SMTP_URL }), environment);
  const passwordHash = await hashPassword(password, settings.BCRYPT_COST);
  return onDatabase(environment, async (database) => {
    const account = await findByEmail(database, email);
    if (!account) await confirm(`No account has the email ${email}. Make a new ADMIN?`);
    else if (roleOf(account) !== 'ADMIN')
      await confirm(`${account.email} has the role ${roleOf(account)}. Promote to ADMIN?`);
    return database.transaction(async (transaction) => {
      await lockAdmins(database, transaction);
      const appointment = { email, passwordHash, origin: 'techcup admin reset' };
      return appointAdmin({ database, settings, now: Date.now }, appointment, transaction);
    });
  });
}

/** `techcup user link`. */
export function linkFor(environment: Environment, email: string): Promise<{ link: string; expiresAt: Date }> {
  const settings = readSettings(z.object({ PUBLIC_URL: origin }), environment);
  return onDatabase(environment, (database) =>
    database.transaction(async (transaction) => {
      const found = await findByEmail(database, email, transaction);
      if (!found) throw new UsageError(`No account has the email ${email}.`);
      const target = await lockAccount(database, found.id, transaction);
      if (!isActive(target)) throw new UsageError(`${target.email} is inactive. An admin must activate it first.`);
      return issueResetLink({ database, settings, now: Date.now }, { target }, transaction);
    }),
  );
}
