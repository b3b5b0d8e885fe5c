import { lockAccount } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { checkFields, Refusal } from '../../platform/refusal';
import { isStillValid, type Caller } from '../../core/sessions/authenticate';
import { endAllSessions } from '../../core/sessions/end';
import { startSession } from '../../core/sessions/start';
import type { Grant } from '../../core/sessions/tokens';
import { checkPassword } from '../../core/credentials/check';
import { passwordProblem } from '../../core/credentials/policy';

export interface PasswordChange {
  currentPassword: string;
  newPassword: string;
}

export async function changePassword(
  context: Context,
  { caller, client, currentPassword, newPassword }: PasswordChange & { caller: Caller; client: Client },
): Promise<Grant> {
  const { database } = context;
  const { id, email } = caller.account;
  checkFields({ newPassword: passwordProblem(newPassword) });
  const findAccount = () => Promise.resolve(caller.account);
  const guess = { email, password: currentPassword, client, findAccount, purpose: 'password change' } as const;
  if (!(await checkPassword(context, guess))) throw new Refusal('wrong_password');
  const password = await context.hashQueue.run((hasher) => hasher.hash(newPassword));

  return database.transaction(async (transaction) => {
    const account = await lockAccount(database, id, transaction);
    // Another password change, a logout or an inactivation may have come first.
    if (!(await isStillValid(database, caller, transaction))) throw new Refusal('token_revoked');
    await database.users.update({ password }, { where: { id }, transaction });
    const renewed = await endAllSessions(context, account, transaction);
    const details = 'Changed their password';
    return startSession(context, { account: renewed, client, action: 'PASSWORD_CHANGE', details }, transaction);
  });
}
