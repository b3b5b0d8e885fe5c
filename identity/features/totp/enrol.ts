import type { Transaction } from 'sequelize';
import { findAccount, type Account } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { requireRecentProof, type Proof } from '../../core/credentials/check';
import { guessCode } from '../../core/credentials/code-guess';
import { lacksRequiredFactor, recordFactorChange } from '../../core/credentials/factors';
import { activateTotp, offerTotp, spendCode } from '../../core/credentials/totp';
import { queueMail } from '../../core/outbox/queue';
import { requireStillValid, type Caller } from '../../core/sessions/authenticate';
import { endOtherSessions } from '../../core/sessions/end';
import { continueSignIn, readTicket, type SignInOutcome } from '../../core/sessions/sign-in';
import { notConfigured, Refusal } from '../../platform/refusal';

interface Confirmation {
  code: string;
  client: Client;
}

export async function beginTotp(context: Context, proof: Proof): Promise<{ secret: string; uri: string }> {
  if (context.settings.DATA_KEY === undefined) throw notConfigured('DATA_KEY');
  await requireRecentProof(context, proof);
  return offerTotp(context, proof.caller.account);
}

async function enrol(
  context: Context,
  { account, code, client, keep }: Confirmation & { account: Account; keep?: string },
  transaction: Transaction,
): Promise<string[] | undefined> {
  const recoveryCodes = await activateTotp(context, { account, code }, transaction);
  if (!recoveryCodes) return undefined;
  await endOtherSessions(context, { userId: account.id, keep }, transaction);
  await recordFactorChange(context, { action: 'FACTOR_ADDED', method: 'totp', account, client }, transaction);
  // While the email is unverified, a reset by mail would drop the factor.
  const reminder = { kind: 'verify', email: account.email, language: client.language } as const;
  if (account.emailVerifiedAt === null) await queueMail(context, reminder, transaction);
  return recoveryCodes;
}

/** Gives the recovery codes. The caller's other sessions end, as they have not passed the new factor. */
export function confirmTotp(
  context: Context,
  { caller, code, client }: Confirmation & { caller: Caller },
): Promise<string[]> {
  const { database } = context;
  return guessCode(context, { account: caller.account, client }, async (account, transaction) => {
    await requireStillValid(database, caller, transaction);
    const recoveryCodes = await enrol(context, { account, code, client, keep: caller.claims.sid }, transaction);
    if (!recoveryCodes) return undefined;
    await spendCode(context, { account: await findAccount(database, account.id, transaction), code }, transaction);
    return recoveryCodes;
  });
}

/** A ticket shows only a first factor, so it never replaces a second one. */
function requireEnrolment(context: Context, account: Account): Account {
  if (!lacksRequiredFactor(context.settings, account)) throw new Refusal('invalid_link');
  return account;
}

/** For a sign-in whose outcome needs an enrolment. */
export async function beginRequiredTotp(context: Context, ticket: string): Promise<{ secret: string; uri: string }> {
  return offerTotp(context, requireEnrolment(context, (await readTicket(context, ticket)).account));
}

export async function confirmRequiredTotp(
  context: Context,
  { ticket, code, client }: Confirmation & { ticket: string },
): Promise<{ recoveryCodes: string[]; outcome: SignInOutcome }> {
  const { account: holder } = await readTicket(context, ticket);
  const recoveryCodes = await guessCode(
    context,
    { account: requireEnrolment(context, holder), client },
    (account, transaction) => {
      if (account.tokenVersion !== holder.tokenVersion) throw new Refusal('invalid_link');
      return enrol(context, { account: requireEnrolment(context, account), code, client }, transaction);
    },
  );
  return { recoveryCodes, outcome: await continueSignIn(context, { ticket, code, client }) };
}
