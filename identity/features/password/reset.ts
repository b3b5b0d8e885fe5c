import {
  findAccount,
  findByEmail,
  isActive,
  lockAccount,
  markEmailVerified,
  type Account,
} from '../../core/accounts/account';
import { asAdmin, type Action } from '../../core/accounts/admins';
import { recordEvent, stranger } from '../../core/audit/record';
import type { Client, Context } from '../../core/context';
import { clearFactors, clearWaysRoundPassword } from '../../core/credentials/factors';
import { passwordProblem } from '../../core/credentials/policy';
import { setPassword } from '../../core/credentials/set-password';
import { endLinks, findLink, spendLink } from '../../core/links/links';
import { issueResetLink } from '../../core/links/reset-link';
import { dropQueuedResets, queueMail } from '../../core/outbox/queue';
import { rememberSource } from '../../core/throttles/guesses';
import { admitHandout, admitResetRequest } from '../../core/throttles/mails';
import { checkFields, notConfigured, Refusal } from '../../platform/refusal';

/** Does the same work whether or not the email has an account, and never waits for the mail server. */
export async function requestReset(
  context: Context,
  { email: typed, client }: { email: string; client: Client },
): Promise<void> {
  const { database, mailer } = context;
  if (!mailer) throw notConfigured('SMTP_URL');
  const email = typed.trim();
  if (!(await admitResetRequest(context, { email, address: client.address }))) return;
  await database.transaction(async (transaction) => {
    const target = await findByEmail(database, email, transaction);
    const actor = stranger(email);
    // What is no email may be a password, which must not wait in the outbox.
    if (actor.email === email)
      await queueMail(context, { kind: 'reset', email, language: client.language }, transaction);
    const details = `Asked for a reset link for ${target ? 'an account' : 'an unknown email'}`;
    await recordEvent(context, { action: 'PASSWORD_RESET_REQUESTED', actor, target, details, client }, transaction);
  });
}

export async function makeResetLink(context: Context, action: Action): Promise<{ link: string; expiresAt: Date }> {
  const { caller, client } = action;
  await admitHandout(context, { userId: caller.account.id });
  return asAdmin(context, action, (target, transaction) =>
    issueResetLink(context, { target, admin: caller.account, client }, transaction),
  );
}

/** Whose password the link would set. It uses nothing up. */
export async function readResetLink(context: Context, token: string): Promise<Account> {
  const { userId } = await findLink(context, { purpose: 'reset', token });
  const account = await findAccount(context.database, userId);
  if (!isActive(account)) throw new Refusal('invalid_link');
  return account;
}

/** Signs nobody in, but the client's device cookie then gets past any lock-out. */
export async function resetPassword(
  context: Context,
  { token, newPassword, client }: { token: string; newPassword: string; client: Client },
): Promise<void> {
  const { database } = context;
  const { id: userId } = await readResetLink(context, token);
  checkFields({ newPassword: passwordProblem(newPassword) });
  const passwordHash = await context.hashQueue.run((hasher) => hasher.hash(newPassword));

  await database.transaction(async (transaction) => {
    const account = await lockAccount(database, userId, transaction);
    const { mailed } = (await spendLink(context, { purpose: 'reset', token }, transaction)).data;
    // Until now anyone could have made the account with this address, and left a way back in.
    const isUnproven = account.emailVerifiedAt === null;
    if (isUnproven) await (mailed ? clearFactors : clearWaysRoundPassword)(context, account, transaction);
    if (isUnproven && mailed) await markEmailVerified(context, account, transaction);
    await dropQueuedResets(context, account.email, transaction);
    await endLinks(context, { userId }, transaction);
    await setPassword(context, { account, passwordHash, language: client.language }, transaction);
    await rememberSource(context, { ...client, email: account.email }, transaction);
    const details = `Reset their password by a link that was ${mailed ? 'mailed' : 'handed over'}${isUnproven ? ', which dropped any other way in' : ''}`;
    await recordEvent(context, { action: 'PASSWORD_RESET', actor: account, details, client }, transaction);
  });
}
