import type { Transaction } from 'sequelize';
import { Refusal } from '../../platform/refusal';
import { lockAccount, type Account } from '../accounts/account';
import { recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { admitCode } from '../throttles/guesses';

/**
 * Runs `attempt` under the account's lock, as one guess of a code. It gives nothing if the code is wrong, which is
 * throttled, audited and refused.
 */
export async function guessCode<Result>(
  context: Context,
  { account, client }: { account: Account; client: Client },
  attempt: (locked: Account, transaction: Transaction) => Promise<Result | undefined>,
): Promise<Result> {
  const { database } = context;
  const guess = await admitCode(context, { ...client, email: account.email, userId: account.id });
  const result = await database.transaction(async (transaction) => {
    const outcome = await attempt(await lockAccount(database, account.id, transaction), transaction);
    if (outcome !== undefined) return guess.wasRight(transaction).then(() => outcome);
    await guess.wasWrong(transaction);
    await recordEvent(
      context,
      { action: 'LOGIN_FAILED', actor: account, details: 'Wrong or used code', client },
      transaction,
    );
    return undefined;
  });
  if (result === undefined) throw new Refusal('invalid_code');
  return result;
}
