import type { Account } from '../accounts/account';
import { emailProblem } from '../accounts/email';
import { recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { admitGuess } from '../throttles/guesses';

interface Guess {
  email: string;
  password: string;
  client: Client;
  /** Called in the guess's turn, so that it gives the account as it is by then. */
  findAccount: () => Promise<Account | undefined>;
  /** For the audit log. */
  purpose: 'login' | 'password change';
}

/** Gives the account if the password is its own. A wrong one is throttled and audited, with or without an account. */
export function checkPassword(
  context: Context,
  { email, password, client, findAccount, purpose }: Guess,
): Promise<{ account: Account; upgradedHash?: string } | undefined> {
  return context.hashQueue.run(async (hasher) => {
    const guess = await admitGuess(context, { email, address: client.address });
    const account = await findAccount();
    const comparison = await hasher.compare(password, account?.password);
    if (account && comparison !== 'wrong') {
      await guess.wasRight();
      return { account, upgradedHash: comparison === 'outdated' ? await hasher.hash(password) : undefined };
    }
    await context.database.transaction(async (transaction) => {
      await guess.wasWrong(transaction);
      const details = `${account ? 'Wrong password' : 'Unknown email'} at ${purpose}`;
      // What is no email may be a password in the wrong box, and an audit row is for ever.
      const actor = account?.email ?? (emailProblem(email) ? '(not an email)' : email);
      await recordEvent(context, { action: 'LOGIN_FAILED', actor, details, client }, transaction);
    });
    return undefined;
  });
}
