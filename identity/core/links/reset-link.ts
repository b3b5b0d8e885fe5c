import type { Transaction } from 'sequelize';
import { Refusal } from '../../platform/refusal';
import type { Settings } from '../../settings';
import { isActive, type Account } from '../accounts/account';
import { describeUser, recordEvent } from '../audit/record';
import type { Client, Context } from '../context';
import { LIFETIME_MS, mintLink, pageUrl } from './links';

/** A reset link to hand over. Without an admin, it is an operator who asks. */
export async function issueResetLink(
  context: Pick<Context, 'database' | 'now'> & { settings: Pick<Settings, 'PUBLIC_URL'> },
  { target, admin, client }: { target: Account; admin?: Account; client?: Client },
  transaction: Transaction,
): Promise<{ link: string; expiresAt: Date }> {
  if (!isActive(target)) throw new Refusal('account_inactive');
  const expiresAt = new Date(context.now() + LIFETIME_MS.handedOverReset);
  const token = await mintLink(
    context,
    { purpose: 'reset', userId: target.id, issuerId: admin?.id, data: { mailed: false }, expiresAt },
    transaction,
  );
  const details = `A reset link for ${describeUser(target)}${admin ? '' : ', by techcup user link'}`;
  const actor = admin ?? { email: target.email };
  await recordEvent(context, { action: 'RESET_LINK_ISSUED', actor, target, details, client }, transaction);
  return { link: pageUrl(context.settings, 'reset', token), expiresAt };
}
