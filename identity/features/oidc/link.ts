import type { Transaction } from 'sequelize';
import { findByEmail, lockAccount, NO_PASSWORD, markEmailVerified, type Account } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { checkPassword, type Proof } from '../../core/credentials/check';
import { recordFactorChange } from '../../core/credentials/factors';
import { deleteOutsideAccounts, insertOutsideAccount } from '../../core/credentials/outside-accounts';
import { removeFactor } from '../../core/credentials/remove-factor';
import { findLink, spendLink } from '../../core/links/links';
import { createAccount } from '../../core/profiles/create-account';
import { checkDomain } from '../../core/profiles/domains';
import { readProfile, type ProfileForm } from '../../core/profiles/form';
import { endSession } from '../../core/sessions/end';
import { completeSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { StaleAccount } from '../../core/sessions/start';
import { admitRegistration } from '../../core/throttles/admit';
import type { OutsidePerson } from '../../platform/oidc/claims';
import { checkFields, PROBLEMS, Refusal } from '../../platform/refusal';

interface Newcomer {
  token: string;
  client: Client;
}

/** `canJoin`: the provider vouches for their email, and no account has it. */
export async function readNewcomer(context: Context, token: string): Promise<OutsidePerson & { canJoin: boolean }> {
  const { data } = await findLink(context, { purpose: 'outside', token });
  return { ...data, canJoin: data.email !== undefined && !(await findByEmail(context.database, data.email)) };
}

async function attach(
  context: Context,
  { token, account }: { token: string; account: Account },
  transaction: Transaction,
): Promise<void> {
  const { data } = await spendLink(context, { purpose: 'outside', token }, transaction);
  if (!(await insertOutsideAccount(context.database, { ...data, userId: account.id }, transaction)))
    throw new Refusal('invalid_link');
}

/** Makes an account, as a registration does. */
export async function join(
  context: Context,
  { token, client, form }: Newcomer & { form: Omit<ProfileForm, 'email'> },
): Promise<SignInOutcome> {
  const { email } = await readNewcomer(context, token);
  if (email === undefined) throw new Refusal('forbidden');
  const profile = readProfile({ ...form, email }, context.now());
  checkDomain(context.settings, profile);
  await admitRegistration(context, client.address);
  const role = 'INVITED';
  return createAccount(context, { profile, passwordHash: NO_PASSWORD, role, client }, async (account, transaction) => {
    await attach(context, { token, account }, transaction);
    await markEmailVerified(context, account, transaction);
    const event = { action: 'REGISTER', details: `Registered as ${role} with oidc`, facts: { role } } as const;
    return completeSignIn(context, { account, client, method: 'oidc', event }, transaction);
  });
}

/** Links an account to whoever can sign in to it in full: its address alone may be a squatter's, or not theirs at all. */
export async function linkExisting(
  context: Context,
  { token, client, email, password, code }: Newcomer & { email: string; password: string; code?: string },
): Promise<SignInOutcome> {
  const { database } = context;
  await readNewcomer(context, token);
  const findAccount = () => findByEmail(database, email.trim());
  const match = await checkPassword(context, { email, password, client, findAccount, purpose: 'linking' });
  if (!match) throw new Refusal('invalid_credentials');
  checkFields({ code: match.account.totpSecret !== null && !code ? PROBLEMS.required : undefined });

  const outcome = await completeSignIn(context, { account: match.account, client, method: 'password', code });
  try {
    await database.transaction(async (transaction) => {
      const account = await lockAccount(database, match.account.id, transaction);
      if (account.tokenVersion !== match.account.tokenVersion) throw new StaleAccount();
      await attach(context, { token, account }, transaction);
      await recordFactorChange(context, { action: 'FACTOR_ADDED', method: 'oidc', account, client }, transaction);
    });
  } catch (error) {
    // The browser gets the refusal, so nobody would hold the session.
    if (outcome.grant) {
      const { sessionId } = outcome.grant;
      const details = `Ended session ${sessionId}: the outside account could not be linked`;
      const event = { action: 'SESSION_REVOKED', actor: match.account, details, client } as const;
      await endSession(context, { userId: match.account.id, sessionId, event }).catch((err: unknown) => {
        context.log.warn({ err, sessionId }, 'a session that nobody holds was not ended');
      });
    }
    throw error;
  }
  return outcome;
}

export const unlink = (context: Context, proof: Proof): Promise<void> =>
  removeFactor(context, { ...proof, method: 'oidc' }, (account, transaction) =>
    deleteOutsideAccounts(context.database, account.id, transaction),
  );
