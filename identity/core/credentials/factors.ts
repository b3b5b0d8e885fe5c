import type { Transaction } from 'sequelize';
import type { Settings } from '../../settings';
import { roleOf, type Account } from '../accounts/account';
import { describeUser, recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { queueMail } from '../outbox/queue';
import { deleteOutsideAccounts } from './outside-accounts';
import { deletePasskeys } from './passkeys';
import { deleteTotp } from './totp';

export const roleNeedsFactor = (settings: Pick<Settings, 'MFA_REQUIRED_ROLES'>, account: Account): boolean =>
  settings.MFA_REQUIRED_ROLES.includes(roleOf(account));

/**
 * Such an account gets no session, and those that it has stop working. Enrolling ends the other sessions, so each session
 * of an account with TOTP has passed a second factor.
 */
export const lacksRequiredFactor = (settings: Pick<Settings, 'MFA_REQUIRED_ROLES'>, account: Account): boolean =>
  account.totpSecret === null && roleNeedsFactor(settings, account);

/** A condition on a session and its user. An earlier release asks for no code, and its sessions have no method. */
export const PASSED_ANY_FACTOR = '(sessions.method IS NOT NULL OR users.totp_secret IS NULL)';

/** Takes away every way in but the password. The caller holds the account's lock, and ends its sessions. */
export async function clearFactors(
  context: Pick<Context, 'database'>,
  account: Account,
  transaction: Transaction,
): Promise<void> {
  await deleteTotp(context, account, transaction);
  await clearWaysRoundPassword(context, account, transaction);
}

/** Passkeys and outside accounts, which sign in whatever the password is. */
export async function clearWaysRoundPassword(
  { database }: Pick<Context, 'database'>,
  { id: userId }: Account,
  transaction: Transaction,
): Promise<void> {
  await deletePasskeys(database, { userId }, transaction);
  await deleteOutsideAccounts(database, userId, transaction);
}

export type Factor = 'totp' | 'passkey' | 'oidc';

interface FactorChange {
  action: 'FACTOR_ADDED' | 'FACTOR_REMOVED';
  method: Factor | 'all';
  account: Account;
  /** The owner, unless given. */
  actor?: Account;
  client: Client;
}

/** Audits the change, and tells the owner. */
export async function recordFactorChange(
  context: Context,
  { action, method, account, actor = account, client }: FactorChange,
  transaction: Transaction,
): Promise<void> {
  const details = `${action === 'FACTOR_ADDED' ? 'Added' : 'Removed'} ${method} for ${describeUser(account)}`;
  await recordEvent(context, { action, actor, target: account, details, facts: { method }, client }, transaction);
  await queueMail(context, { kind: 'factors-changed', email: account.email, language: client.language }, transaction);
}
