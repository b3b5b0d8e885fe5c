import type { Transaction } from 'sequelize';
import type { Language } from '../../../common/errors';
import { updateAccount, type Account } from '../accounts/account';
import { withdrawHandouts } from '../links/handouts';
import { endLinks } from '../links/links';
import { queueMail, type Outbox } from '../outbox/queue';
import type { RevocationContext } from '../revocations/record';
import { endAllSessions } from '../sessions/end';
import { forgetGuessesAndDevices } from '../throttles/guesses';
import { withdrawTotpOffer } from './totp';

/**
 * Stores a new password, ends what the old one could have opened or handed out, and tells the owner. Gives the account as it is
 * afterwards. The caller holds its lock.
 */
export async function setPassword(
  context: RevocationContext & Outbox,
  { account, passwordHash, language }: { account: Account; passwordHash: string; language: Language },
  transaction: Transaction,
): Promise<Account> {
  const { database } = context;
  const { id: userId, email } = account;
  await endLinks(context, { userId, purpose: 'reset' }, transaction);
  await withdrawHandouts(context, { ...account, status: 'INACTIVE' }, transaction);
  await withdrawTotpOffer(context, account, transaction);
  await forgetGuessesAndDevices(database, email, transaction);
  await queueMail(context, { kind: 'password-changed', email, language }, transaction);
  const changed = await updateAccount(database, { account, changes: { password: passwordHash } }, transaction);
  return endAllSessions(context, changed, transaction);
}
