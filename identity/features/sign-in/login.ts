import { findByEmail, upgradeHash } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { checkPassword } from '../../core/credentials/check';
import { completeSignIn, continueSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { StaleAccount } from '../../core/sessions/start';
import { countLogin } from '../../platform/metrics';
import { Refusal } from '../../platform/refusal';

export interface Credentials {
  email: string;
  password: string;
  code?: string | null;
}

async function tryPassword(context: Context, credentials: Credentials, client: Client): Promise<SignInOutcome> {
  const { database } = context;
  const { password, code } = credentials;
  const email = credentials.email.trim();
  const findAccount = () => findByEmail(database, email);
  const match = await checkPassword(context, {
    email,
    password,
    client,
    findAccount,
    purpose: 'login',
    mayEndInCode: !code,
  });
  if (!match) throw new Refusal('invalid_credentials');

  const { account, upgradedHash } = match;
  if (upgradedHash) await upgradeHash(database, account, upgradedHash);
  try {
    return await completeSignIn(context, {
      account,
      client,
      method: 'password',
      code: match.code ?? code ?? undefined,
    });
  } catch (error) {
    if (error instanceof StaleAccount) return tryPassword(context, credentials, client);
    throw error;
  }
}

export const logIn = (context: Context, credentials: Credentials, client: Client): Promise<SignInOutcome> =>
  countLogin(context.metrics, tryPassword(context, credentials, client));

export const enterCode = (
  context: Context,
  step: { ticket: string; code: string; client: Client },
): Promise<SignInOutcome> => countLogin(context.metrics, continueSignIn(context, step));
