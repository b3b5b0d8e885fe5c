import type { Transaction } from 'sequelize';
import type { Account } from '../accounts/account';
import type { Context } from '../context';
import { asCaller } from '../sessions/authenticate';
import { requireRecentProof, type Proof } from './check';
import { recordFactorChange, type Factor } from './factors';

/** Takes one of the caller's own factors away. `remove` runs under the account's lock, and gives false if there was none. */
export async function removeFactor(
  context: Context,
  { method, ...proof }: Proof & { method: Factor },
  remove: (account: Account, transaction: Transaction) => Promise<boolean>,
): Promise<void> {
  const { caller, client } = proof;
  await requireRecentProof(context, proof);
  await asCaller(context, caller, async (account, transaction) => {
    if (!(await remove(account, transaction))) return;
    await recordFactorChange(context, { action: 'FACTOR_REMOVED', method, account, client }, transaction);
  });
}
