import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import type { Context } from '../context';
import { withdrawInvitations } from './invitations';
import { endIssuedLinks } from './links';

/** Ends the reset links that the account has handed out, and the invitations that it could not make as it is now. */
export async function withdrawHandouts(
  context: Pick<Context, 'database' | 'now'>,
  account: Account,
  transaction: Transaction,
): Promise<void> {
  await withdrawInvitations(context, account, transaction);
  await endIssuedLinks(context, account.id, transaction);
}
