import { findByEmail, isActive, lockAccount } from '../accounts/account';
import { recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { checkPassword } from '../passwords/check';
import { Refusal } from '../refusal';
import { startSession } from './start';
import type { Grant } from './tokens';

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

  const outcome = await database.transaction(async (transaction) => {
    const account = await lockAccount(database, match.account.id, transaction);
    if (account.password !== match.account.password) return 'hash replaced';
    const event = { actor: account.email, client };
    if (!isActive(account)) {
      await recordEvent(context, { ...event, action: 'LOGIN_FAILED', details: 'Inactive account' }, transaction);
      return 'inactive';
    }
    if (match.upgradedHash) {
      await database.users.update({ password: match.upgradedHash }, { where: { id: account.id }, transaction });
    }
    await recordEvent(context, { ...event, action: 'LOGIN', details: 'Logged in' }, transaction);
    return startSession(context, { account, client }, transaction);
  });

  if (outcome === 'inactive') throw new Refusal('account_inactive');
  // The password was changed meanwhile, or another login upgraded its hash. Only comparing again tells which.
  return outcome === 'hash replaced' ? logIn(context, credentials, client) : outcome;
}
