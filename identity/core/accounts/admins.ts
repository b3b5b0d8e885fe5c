import { Op, type Transaction } from 'sequelize';
import { takeLock, type Database } from '../../platform/database/database';
import { Refusal } from '../../platform/refusal';
import type { Context } from '../context';
import type { CallerRequest } from '../sessions/authenticate';
import { findAccount, isActive, lockAccount, roleOf, type Account } from './account';

/** Something that the caller does to a user. */
export interface Action extends CallerRequest {
  userId: string;
}

export const isActiveAdmin = (account: Account): boolean => isActive(account) && roleOf(account) === 'ADMIN';

/** Held by whatever may change who is an active admin. It is taken before any user's row. */
export const lockAdmins = (database: Database, transaction: Transaction): Promise<void> =>
  takeLock(database.select, 'admins', transaction);

export async function keepOneAdmin(database: Database, leaving: Account, transaction?: Transaction): Promise<void> {
  if (!isActiveAdmin(leaving)) return;
  const where = { role: 'ADMIN', status: 'ACTIVE', id: { [Op.ne]: leaving.id } };
  if ((await database.users.count({ where, transaction })) === 0) throw new Refusal('last_admin');
}

/** Runs an admin's change to a user. Admins act one at a time, so one who was just demoted changes nothing. */
export function asAdmin<Result>(
  { database }: Pick<Context, 'database'>,
  { caller, userId, removesAdmin = false }: Action & { removesAdmin?: boolean },
  change: (target: Account, transaction: Transaction) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => {
    await lockAdmins(database, transaction);
    const target = await lockAccount(database, userId, transaction);
    if (removesAdmin) await keepOneAdmin(database, target, transaction);
    if (!isActiveAdmin(await findAccount(database, caller.account.id, transaction))) throw new Refusal('forbidden');
    return change(target, transaction);
  });
}
