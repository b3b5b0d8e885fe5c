import { PROBLEMS, Refusal } from '../../platform/refusal';
import type { Account } from '../accounts/account';
import { recordEvent, stranger } from '../audit/record';
import type { Client, Context } from '../context';
import type { Caller, CallerRequest } from '../sessions/authenticate';
import { findSession } from '../sessions/list';
import { admitGuess } from '../throttles/guesses';
import { admitChange } from '../throttles/mails';
import type { Hasher } from './hash-queue';

const RECENT_MS = 10 * 60_000;

const OR_SIGN_IN = {
  en: 'If you have no password, sign out and in again first.',
  es: 'Si no tienes contraseña, cierra la sesión y vuelve a entrar.',
};

interface Guess {
  email: string;
  password: string;
  client: Client;
  /** Called in the guess's turn, so that it gives the account as it is by then. */
  findAccount: () => Promise<Account | undefined>;
  /** For the audit log. */
  purpose: string;
  /** The frontend has no field for a code, so six digits after the password may be one. */
  mayEndInCode?: boolean;
}

export interface Match {
  account: Account;
  upgradedHash?: string;
  /** The digits that followed the password. */
  code?: string;
}

async function match(
  hasher: Hasher,
  { password: typed, mayEndInCode }: Guess,
  account?: Account,
): Promise<Match | undefined> {
  const readings: { password: string; hash?: string; code?: string }[] = [{ password: typed, hash: account?.password }];
  if (mayEndInCode && /.\d{6}$/s.test(typed)) {
    // Hashed for everyone, so that the time does not tell who has a second factor.
    const hash = account?.totpSecret ? account.password : undefined;
    readings.push({ password: typed.slice(0, -6), hash, code: typed.slice(-6) });
  }
  for (const { password, hash, code } of readings) {
    const comparison = await hasher.compare(password, hash);
    if (!account || comparison === 'wrong') continue;
    return { account, code, upgradedHash: comparison === 'outdated' ? await hasher.hash(password) : undefined };
  }
  return undefined;
}

/** Gives the account if the password is its own. A wrong one is throttled and audited, with or without an account. */
export function checkPassword(context: Context, guess: Guess): Promise<Match | undefined> {
  const { email, client, findAccount, purpose } = guess;
  return context.hashQueue.run(async (hasher) => {
    const attempt = await admitGuess(context, { ...client, email });
    const account = await findAccount();
    const found = await match(hasher, guess, account);
    if (found) return attempt.wasRight().then(() => found);
    await context.database.transaction(async (transaction) => {
      await attempt.wasWrong(transaction);
      const details = `${account ? 'Wrong password' : 'Unknown email'} at ${purpose}`;
      await recordEvent(
        context,
        { action: 'LOGIN_FAILED', actor: account ?? stranger(email), details, client },
        transaction,
      );
    });
    return undefined;
  });
}

/** For someone who is known already, and shows that they also know the password. */
export async function requirePassword(
  context: Context,
  { account, ...guess }: Pick<Guess, 'password' | 'client' | 'purpose'> & { account: Account },
): Promise<void> {
  const findAccount = () => Promise.resolve(account);
  if (!(await checkPassword(context, { ...guess, email: account.email, findAccount })))
    throw new Refusal('wrong_password');
}

/** Whether the caller signed in so lately that a change of factors needs no password. */
export async function signedInRecently(context: Context, caller: Caller): Promise<boolean> {
  const session = await findSession(context, caller);
  return session !== undefined && context.now() - session.createdAt.getTime() < RECENT_MS;
}

export interface Proof extends CallerRequest {
  password?: string;
}

/** What a change of factors needs: the password, or a sign-in of the last minutes, since not everyone has a password. */
export async function requireRecentProof(context: Context, { caller, client, password }: Proof): Promise<void> {
  if (password)
    await requirePassword(context, { account: caller.account, password, client, purpose: 'a change of factors' });
  else if (!(await signedInRecently(context, caller))) {
    throw new Refusal('validation_failed', { fields: { password: PROBLEMS.required }, hint: OR_SIGN_IN });
  }
  await admitChange(context, { userId: caller.account.id });
}
