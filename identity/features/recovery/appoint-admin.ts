import type { Transaction } from 'sequelize';
import { UsageError } from '../../../common/settings';
import { recordEvent } from '../../core/audit/record';
import type { Context } from '../../core/context';
import type { RevocationContext } from '../../core/revocations/record';
import { endAllSessions } from '../../core/sessions/end';
import { forgetGuesses } from '../../core/throttles/guesses';
import { findByEmail, lockAccount, lockAdmins, lockEmail } from '../../core/accounts/account';

interface Appointment {
  email: string;
  passwordHash: string;
  /** For the audit log: who or what asked. */
  origin: string;
}

/**
 * Makes the email an active admin. Anyone could have registered it, so an existing account loses its password and
 * its sessions. The caller holds the admins' lock.
 */
export async function appointAdmin(
  context: RevocationContext,
  { email, passwordHash, origin }: Appointment,
  transaction: Transaction,
): Promise<'created' | 'recovered'> {
  const { database } = context;
  const admin = { password: passwordHash, role: 'ADMIN', status: 'ACTIVE' };
  await lockEmail(database, email, transaction);
  await forgetGuesses(database, email, transaction);
  const existing = await findByEmail(database, email, transaction);
  if (!existing) {
    await database.users.create({ ...admin, email, name: null, usersMsUserId: null }, { transaction });
    await recordEvent(context, { action: 'REGISTER', actor: email, details: `Made ADMIN by ${origin}` }, transaction);
    return 'created';
  }
  const account = await lockAccount(database, existing.id, transaction);
  await database.users.update(admin, { where: { id: account.id }, transaction });
  await endAllSessions(context, account, transaction);
  const details = `Made an active ADMIN with a new password by ${origin}; was ${account.status} ${account.role}`;
  await recordEvent(context, { action: 'PASSWORD_CHANGE', actor: account.email, details }, transaction);
  return 'recovered';
}

export async function ensureFirstAdmin(context: Context): Promise<void> {
  const { database, hashQueue, log } = context;
  const { ADMIN_EMAIL: email, ADMIN_DEFAULT_PASSWORD: password } = context.settings;
  const adminExists = async (transaction?: Transaction) =>
    (await database.users.count({ where: { role: 'ADMIN' }, transaction })) > 0;

  if (await adminExists()) return;
  if (email === undefined || password === undefined) {
    throw new UsageError('ADMIN_EMAIL and ADMIN_DEFAULT_PASSWORD are required while no ADMIN exists');
  }
  const passwordHash = await hashQueue.run((hasher) => hasher.hash(password));
  const outcome = await database.transaction(async (transaction) => {
    await lockAdmins(database, transaction);
    if (await adminExists(transaction)) return undefined;
    return appointAdmin(context, { email, passwordHash, origin: 'ADMIN_EMAIL' }, transaction);
  });
  if (outcome) log.warn({ event: 'admin_created', email, tookOver: outcome === 'recovered' }, 'made the first admin');
}
