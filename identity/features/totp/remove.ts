import { asAdmin, type Action } from '../../core/accounts/admins';
import type { Context } from '../../core/context';
import { signedInRecently, type Proof } from '../../core/credentials/check';
import { clearFactors, recordFactorChange, roleNeedsFactor } from '../../core/credentials/factors';
import { removeFactor } from '../../core/credentials/remove-factor';
import { deleteTotp } from '../../core/credentials/totp';
import { endAllSessions } from '../../core/sessions/end';
import { Refusal } from '../../platform/refusal';

const SIGN_IN_AGAIN = {
  en: 'To clear your own factors, sign in again first.',
  es: 'Para quitar tus propios factores, vuelve a iniciar sesión.',
};

export function removeTotp(context: Context, proof: Proof): Promise<void> {
  return removeFactor(context, { ...proof, method: 'totp' }, async (account, transaction) => {
    if (roleNeedsFactor(context.settings, account)) throw new Refusal('factor_required');
    if (account.totpSecret === null) return false;
    await deleteTotp(context, account, transaction);
    return true;
  });
}

/** For someone who has lost a phone. Their sessions end, since the phone may hold one. */
export async function clearFactorsOfUser(context: Context, action: Action): Promise<void> {
  const { caller, client, userId } = action;
  // One's own factors change only with a recent proof, an admin's too.
  if (userId === caller.account.id && !(await signedInRecently(context, caller)))
    throw new Refusal('forbidden', { hint: SIGN_IN_AGAIN });
  await asAdmin(context, action, async (account, transaction) => {
    await clearFactors(context, account, transaction);
    await endAllSessions(context, account, transaction);
    await recordFactorChange(
      context,
      { action: 'FACTOR_REMOVED', method: 'all', account, actor: caller.account, client },
      transaction,
    );
  });
}
