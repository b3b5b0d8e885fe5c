import type { Transaction } from 'sequelize';
import { UsageError } from '../../../common/settings';
import { findByEmail, lockAccount, lockEmail, roleOf, updateAccount } from '../../core/accounts/account';
import { lockAdmins } from '../../core/accounts/admins';
import { describeUser, recordEvent } from '../../core/audit/record';
import type { Context } from '../../core/context';
import { clearFactors } from '../../core/credentials/factors';
import { setPassword } from '../../core/credentials/set-password';
import type { Outbox } from '../../core/outbox/queue';
import type { RevocationContext } from '../../core/revocations/record';
import { forgetGuessesAndDevices } from '../../core/throttles/guesses';

interface Appointment {
  email: string;
  passwordHash: string;
  /** For the audit log: who or what asked. */
  origin: string;
}

/**
 * Makes the email an active admin. Anyone could have registered it, so an existing account loses its password,
 * its factors and its sessions. The caller holds the admins' lock.
 */
export async function appointAdmin(
  context: RevocationContext & Outbox,
  { email, passwordHash, origin }: Appointment,
  transaction: Transaction,
): Promise<'created' | 'recovered'> {
  const { database } = context;
  const admin = { role: 'ADMIN', status: 'ACTIVE' };
  await lockEmail(database, email, transaction);
  const existing = await findByEmail(database, email, transaction);
  if (!existing) {
    await forgetGuessesAndDevices(database, email, transaction);
    const target = await database.users.create(
      { ...admin, email, password: passwordHash, name: null, usersMsUserId: null },
      { transaction },
    );
    const event = { actor: { email }, target, details: `Made ADMIN by ${origin}`, facts: { role: 'ADMIN' } };
    await recordEvent(context, { ...event, action: 'REGISTER' }, transaction);
    return 'created';
  }
  const account = await lockAccount(database, existing.id, transaction);
  await updateAccount(database, { account, changes: admin }, transaction);
  await clearFactors(context, account, transaction);
  await setPassword(context, { account, passwordHash, language: 'en' }, transaction);

  const previousRole = roleOf(account);
  const event = { actor: { email: account.email }, target: account };
  if (previousRole !== 'ADMIN') {
    const promotion = {
      details: `${previousRole} to ADMIN for ${describeUser(account)} by ${origin}`,
      facts: { role: 'ADMIN', previousRole },
    };
    await recordEvent(context, { ...event, ...promotion, action: 'ROLE_CHANGE' }, transaction);
  }
  const details = `Made an active ADMIN with a new password by ${origin}; was ${account.status} ${account.role}`;
  await recordEvent(context, { ...event, action: 'PASSWORD_CHANGE', details }, transaction);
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
