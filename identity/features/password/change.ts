import type { Context } from '../../core/context';
import { requirePassword } from '../../core/credentials/check';
import { passwordProblem } from '../../core/credentials/policy';
import { setPassword } from '../../core/credentials/set-password';
import { hasLink } from '../../core/links/links';
import { asCaller, type CallerRequest } from '../../core/sessions/authenticate';
import { findSession } from '../../core/sessions/list';
import { startSession } from '../../core/sessions/start';
import type { Grant } from '../../core/sessions/tokens';
import { admitChange } from '../../core/throttles/mails';
import { checkFields } from '../../platform/refusal';

interface PasswordChange extends CallerRequest {
  currentPassword: string;
  newPassword: string;
}

/** The new session takes the place of the caller's, which has passed whatever factor the account has. */
export async function changePassword(
  context: Context,
  { caller, client, currentPassword, newPassword }: PasswordChange,
): Promise<Grant> {
  checkFields({ newPassword: passwordProblem(newPassword) });
  await requirePassword(context, {
    account: caller.account,
    password: currentPassword,
    client,
    purpose: 'password change',
  });
  const userId = caller.account.id;
  await admitChange(context, { userId, voidsLink: await hasLink(context, { userId, purpose: 'reset' }) });
  const passwordHash = await context.hashQueue.run((hasher) => hasher.hash(newPassword));
  const method = (await findSession(context, caller))?.method ?? 'password';

  return asCaller(context, caller, async (locked, transaction) => {
    const account = await setPassword(
      context,
      { account: locked, passwordHash, language: client.language },
      transaction,
    );
    const event = { action: 'PASSWORD_CHANGE', details: 'Changed their password' } as const;
    return startSession(context, { account, client, method, event }, transaction);
  });
}
