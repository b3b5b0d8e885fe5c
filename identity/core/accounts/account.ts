import type { Transaction } from 'sequelize';
import { ROLES, type Role } from '../../../common/roles';
import type { Database } from '../../platform/database/database';
import type { UserRow } from '../../platform/database/models';
import { Refusal } from '../../platform/refusal';
import type { Context } from '../context';

export type Status = 'ACTIVE' | 'INACTIVE';

export type Account = UserRow;

/** In place of a hash, on an account that an outside sign-in made. No password matches it, and a reset sets one. */
export const NO_PASSWORD = '!';

/** An Account's fields, for the statements that are written by hand to spare round trips. */
export const ACCOUNT_COLUMNS = `
  users.id, users.email, users.password, users.name, users.role, users.status,
  users.users_ms_user_id AS "usersMsUserId", users.token_version AS "tokenVersion",
  users.tokens_revoked_at AS "tokensRevokedAt", users.email_verified_at AS "emailVerifiedAt",
  users.totp_secret AS "totpSecret"`;

/** The Java service's old role USER, like any other that we do not know, counts as INVITED. */
export const roleOf = (account: Pick<Account, 'role'>): Role =>
  ROLES.find((role) => role === account.role) ?? 'INVITED';

export const isActive = (account: Pick<Account, 'status'>): boolean => (account.status ?? 'ACTIVE') === 'ACTIVE';

/** The account as its owner sees it. */
export function personView(account: Pick<Account, 'id' | 'email' | 'role' | 'name'>) {
  return { id: Number(account.id), email: account.email, role: roleOf(account), name: account.name ?? account.email };
}

/** The account as an admin's list shows it. */
export function listView(account: Pick<Account, 'id' | 'email' | 'role' | 'name' | 'status'>) {
  const active = isActive(account);
  return { ...personView(account), status: active ? 'ACTIVE' : 'INACTIVE', active };
}

export async function findAccount(database: Database, id: string, transaction?: Transaction): Promise<Account> {
  const account = await database.users.findByPk(id, { transaction, raw: true });
  if (!account) throw new Refusal('user_not_found');
  return account;
}

/** Where the Java service left emails that differ only in case, the exact spelling wins, and else the oldest. */
export async function findByEmail(
  database: Database,
  email: string,
  transaction?: Transaction,
): Promise<Account | undefined> {
  const [account] = await database.select<Account>(
    `SELECT ${ACCOUNT_COLUMNS} FROM users WHERE email_key(email) = email_key($email)
     ORDER BY email = $email DESC, id LIMIT 1`,
    { email },
    transaction,
  );
  return account;
}

/**
 * Whatever issues or revokes a user's tokens locks the user's row before any other, so those changes never interleave
 * and never deadlock. Nobody shares the lock: a stream of refreshes could then keep a logout waiting for ever.
 */
export async function lockAccount(database: Database, id: string, transaction: Transaction): Promise<Account> {
  const account = await database.users.findByPk(id, { transaction, lock: transaction.LOCK.NO_KEY_UPDATE, raw: true });
  if (!account) throw new Refusal('user_not_found');
  return account;
}

/** Gives the account as it is afterwards. The caller holds its lock. */
export async function updateAccount(
  database: Database,
  { account, changes }: { account: Account; changes: Partial<Account> },
  transaction: Transaction,
): Promise<Account> {
  await database.users.update(changes, { where: { id: account.id }, transaction });
  return { ...account, ...changes };
}

/** The caller holds the account's lock. */
export async function markEmailVerified(
  { database, now }: Pick<Context, 'database' | 'now'>,
  account: Account,
  transaction: Transaction,
): Promise<void> {
  await updateAccount(database, { account, changes: { emailVerifiedAt: new Date(now()) } }, transaction);
}

/** A password change raises the version, so a newer password is never overwritten. */
export async function upgradeHash(database: Database, { id, tokenVersion }: Account, password: string): Promise<void> {
  await database.users.update({ password }, { where: { id, tokenVersion } });
}

/** Stands in for a unique index, which emails that differ only in case would break. */
export async function lockEmail(database: Database, email: string, transaction: Transaction): Promise<void> {
  await database.select(
    "SELECT pg_advisory_xact_lock(hashtextextended('techcup:email:' || email_key($email), 0))",
    { email },
    transaction,
  );
}
