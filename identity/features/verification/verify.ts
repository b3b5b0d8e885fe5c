import { findAccount, lockAccount, markEmailVerified, type Account } from '../../core/accounts/account';
import { recordEvent } from '../../core/audit/record';
import type { Client, Context } from '../../core/context';
import { requirePassword } from '../../core/credentials/check';
import { endLinks, findLink, spendLink } from '../../core/links/links';
import { queueMail } from '../../core/outbox/queue';
import type { Caller, CallerRequest } from '../../core/sessions/authenticate';
import { admitVerificationMail } from '../../core/throttles/mails';
import { checkFields, notConfigured, PROBLEMS } from '../../platform/refusal';

export async function requestVerification(context: Context, { caller, client }: CallerRequest): Promise<void> {
  const { email, emailVerifiedAt } = caller.account;
  if (!context.mailer) throw notConfigured('SMTP_URL');
  if (emailVerifiedAt) return;
  await admitVerificationMail(context, email);
  await context.database.transaction((transaction) =>
    queueMail(context, { kind: 'verify', email, language: client.language }, transaction),
  );
}

/** Whose email the link would verify. It uses nothing up. */
export async function readVerificationLink(context: Context, token: string): Promise<Account> {
  return findAccount(context.database, (await findLink(context, { purpose: 'verify', token })).userId);
}

/**
 * Needs the account's own session or its password beside the link. Otherwise a mail scanner, or the address's owner, would
 * vouch for an account that a stranger made.
 */
export async function verifyEmail(
  context: Context,
  { token, caller, password = '', client }: { token: string; caller?: Caller; password?: string; client: Client },
): Promise<void> {
  const { database } = context;
  const owner = await readVerificationLink(context, token);
  if (caller?.account.id !== owner.id) {
    checkFields({ password: password ? undefined : PROBLEMS.required });
    await requirePassword(context, { account: owner, password, client, purpose: 'email verification' });
  }
  await database.transaction(async (transaction) => {
    const account = await lockAccount(database, owner.id, transaction);
    await spendLink(context, { purpose: 'verify', token }, transaction);
    await endLinks(context, { userId: account.id, purpose: 'verify' }, transaction);
    await markEmailVerified(context, account, transaction);
    await recordEvent(
      context,
      { action: 'EMAIL_VERIFIED', actor: account, details: 'Verified their email', client },
      transaction,
    );
  });
}
