import type { Transaction } from 'sequelize';
import { Refusal } from '../../platform/refusal';
import { findAccount, isActive, type Account } from '../accounts/account';
import { recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { guessCode } from '../credentials/code-guess';
import { lacksRequiredFactor } from '../credentials/factors';
import { spendCode } from '../credentials/totp';
import { endLink, findLink, LIFETIME_MS, mintLink } from '../links/links';
import { StaleAccount, startSession, type SessionEvent } from './start';
import type { Grant } from './tokens';

export type SignInMethod = 'password' | 'passkey' | 'oidc' | 'registration' | 'invitation';

/** A session, or a ticket with which the person goes on to the step that is missing. */
export type SignInOutcome =
  { grant: Grant; needs?: undefined } | { grant?: undefined; needs: 'code' | 'enrolment'; ticket: string };

interface SignIn {
  /** Whose first factor has just passed. */
  account: Account;
  client: Client;
  method: SignInMethod;
  /** From the authenticator app, or a recovery code. It takes a transaction of its own. */
  code?: string;
  /** Recorded in place of LOGIN, with or without a session. */
  event?: SessionEvent;
}

/** Every way in ends here, so that none can skip a second factor. A passkey is two: the device, and what unlocks it. */
export async function completeSignIn(
  context: Context,
  signIn: SignIn,
  transaction?: Transaction,
): Promise<SignInOutcome> {
  const { account, client, method, code, event } = signIn;
  const start = async (how: string, within?: Transaction) => {
    const login = { action: 'LOGIN', details: `Logged in with ${how}` } as const;
    return { grant: await startSession(context, { account, client, method: how, event: event ?? login }, within) };
  };
  const askFor = async (needs: 'code' | 'enrolment') => {
    if (event) await recordEvent(context, { ...event, actor: account, client }, transaction);
    const expiresAt = new Date(context.now() + LIFETIME_MS.ticket);
    const data = { method, version: account.tokenVersion };
    return {
      needs,
      ticket: await mintLink(context, { purpose: 'sign-in', userId: account.id, data, expiresAt }, transaction),
    };
  };

  if (!isActive(account)) {
    await recordEvent(
      context,
      { action: 'LOGIN_FAILED', actor: account, details: 'Inactive account', client },
      transaction,
    );
    throw new Refusal('account_inactive');
  }
  if (lacksRequiredFactor(context.settings, account)) return askFor('enrolment');
  if (account.totpSecret === null || method === 'passkey') return start(method, transaction);
  if (!code) return askFor('code');
  return guessCode(context, signIn, async (locked, within) => {
    if (locked.tokenVersion !== account.tokenVersion) throw new StaleAccount();
    const factor = await spendCode(context, { account: locked, code }, within);
    return factor && start(`${method}+${factor}`, within);
  });
}

/** Whose sign-in the ticket continues. */
export async function readTicket(context: Context, token: string): Promise<Pick<SignIn, 'account' | 'method'>> {
  const { userId, data } = await findLink(context, { purpose: 'sign-in', token });
  const account = await findAccount(context.database, userId);
  if (account.tokenVersion !== data.version) throw new Refusal('invalid_link');
  return { account, method: data.method };
}

/** Goes on with a sign-in that was waiting for a code. A wrong one leaves the ticket usable. */
export async function continueSignIn(
  context: Context,
  { ticket, code, client }: { ticket: string; code: string; client: Client },
): Promise<SignInOutcome> {
  const outcome = await completeSignIn(context, { ...(await readTicket(context, ticket)), client, code }).catch(
    (error: unknown) => {
      throw error instanceof StaleAccount ? new Refusal('invalid_link') : error;
    },
  );
  await endLink(context, ticket);
  return outcome;
}
