import type { Transaction } from 'sequelize';
import type { Database } from '../../platform/database/database';
import type { OutsidePerson } from '../../platform/oidc/claims';
import { ACCOUNT_COLUMNS, type Account } from '../accounts/account';

export async function findLinkedAccount(
  { select }: Database,
  { issuer, subject }: OutsidePerson,
): Promise<Account | undefined> {
  const [account] = await select<Account>(
    `SELECT ${ACCOUNT_COLUMNS} FROM outside_accounts JOIN users ON users.id = user_id
     WHERE issuer = $issuer AND subject = $subject`,
    { issuer, subject },
  );
  return account;
}

export const outsideAccountsOf = ({ select }: Database, userId: string): Promise<{ email: string | null }[]> =>
  select('SELECT email FROM outside_accounts WHERE user_id = $userId ORDER BY email', { userId });

/** False if that outside account is linked already. */
export async function insertOutsideAccount(
  { select }: Database,
  { userId, issuer, subject, email }: OutsidePerson & { userId: string },
  transaction: Transaction,
): Promise<boolean> {
  const added = await select(
    `INSERT INTO outside_accounts (issuer, subject, user_id, email) VALUES ($issuer, $subject, $userId, $email)
     ON CONFLICT DO NOTHING RETURNING user_id`,
    { issuer, subject, userId, email: email ?? null },
    transaction,
  );
  return added.length > 0;
}

/** False if there was none. */
export async function deleteOutsideAccounts(
  { select }: Database,
  userId: string,
  transaction: Transaction,
): Promise<boolean> {
  const sql = 'DELETE FROM outside_accounts WHERE user_id = $userId RETURNING user_id';
  return (await select(sql, { userId }, transaction)).length > 0;
}
