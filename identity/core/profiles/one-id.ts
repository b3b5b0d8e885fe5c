import type { Transaction } from 'sequelize';
import { takeLock } from '../../platform/database/database';
import type { Account } from '../accounts/account';
import type { RevocationContext } from '../revocations/record';
import { endAllSessions } from '../sessions/end';

/** The table's own sequence gives these out, to the previous release too, so none of them counts as free. */
const RESERVED = { from: 1_000_000_000, below: 2_000_000_000 };

type Values = Pick<Account, 'email' | 'name' | 'password' | 'role' | 'status'> & { usersMsUserId: string };

const canName = (id: number) => Number.isSafeInteger(id) && id > 0 && (id < RESERVED.from || id >= RESERVED.below);

/** Stores the account under its profile's id if that is free, and else under the sequence's next. */
export async function insertAccount(
  context: RevocationContext,
  values: Values,
  transaction: Transaction,
): Promise<Account> {
  const { users, select } = context.database;
  const id = values.usersMsUserId;
  await takeLock(select, `account:${id}`, transaction);
  const isFree = canName(Number(id)) && (await users.count({ where: { id }, transaction })) === 0;
  const account = (await users.create(isFree ? { ...values, id } : values, { transaction })).get();
  if (!isFree) return account;

  const sql = "SELECT setval('highest_account_id', $id) FROM highest_account_id WHERE last_value < $id";
  const isNew = (await select(sql, { id }, transaction)).length > 0;
  // After a restore or a deletion an id can come round again, while its last owner still holds tokens.
  return isNew ? account : endAllSessions(context, account, transaction);
}
