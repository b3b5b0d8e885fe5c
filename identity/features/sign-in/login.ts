import { findByEmail, isActive } from '../../core/accounts/account';
import { recordEvent } from '../../core/audit/record';
import type { Client, Context } from '../../core/context';
import { checkPassword } from '../../core/credentials/check';
import { Refusal } from '../../platform/refusal';
import { StaleAccount, startSession } from '../../core/sessions/start';
import type { Grant } from '../../core/sessions/tokens';

export interface Credentials {
  email: string;
  password: string;
}

export async function logIn(context: Context, credentials: Credentials, client: Client): Promise<Grant> {
  const { database } = context;
  const email = credentials.email.trim();
  const findAccount = () => findByEmail(database, email);
  const match = await checkPassword(context, { ...credentials, email, client, findAccount, purpose: 'login' });
  if (!match) throw new Refusal('invalid_credentials');

  const { account, upgradedHash } = match;
  if (!isActive(account)) {
    await recordEvent(context, { action: 'LOGIN_FAILED', actor: account.email, details: 'Inactive account', client });
    throw new Refusal('account_inactive');
  }
  if (upgradedHash) {
    // A password change raises the version, so a newer password is never overwritten.
    const where = { id: account.id, tokenVersion: account.tokenVersion };
    await database.users.update({ password: upgradedHash }, { where });
  }
  try {
    return await startSession(context, { account, client, action: 'LOGIN', details: 'Logged in' });
  } catch (error) {
    if (error instanceof StaleAccount) return logIn(context, credentials, client);
    throw error;
  }
}
