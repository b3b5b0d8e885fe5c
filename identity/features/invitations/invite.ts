import type { Role } from '../../../common/roles';
import { findByEmail } from '../../core/accounts/account';
import { emailProblem } from '../../core/accounts/email';
import { recordEvent } from '../../core/audit/record';
import type { Context } from '../../core/context';
import {
  addInvitation,
  deleteInvitation,
  findInvitation,
  invitableRoles,
  pendingInvitations,
  type Invitation,
} from '../../core/links/invitations';
import { LIFETIME_MS, mintLink, pageUrl } from '../../core/links/links';
import { queueMail } from '../../core/outbox/queue';
import { asCaller, type Caller, type CallerRequest } from '../../core/sessions/authenticate';
import { admitHandout } from '../../core/throttles/mails';
import { checkFields, Refusal } from '../../platform/refusal';

/** The link that comes back is for handing over. The mail carries another, which alone proves the address. */
export async function invite(
  context: Context,
  { caller, client, role, email: typed }: CallerRequest & { email: string; role: Role },
): Promise<Invitation & { link: string }> {
  const email = typed.trim();
  if (!invitableRoles(caller.account).includes(role)) throw new Refusal('forbidden');
  checkFields({ email: emailProblem(email) });
  await admitHandout(context, { userId: caller.account.id, email });

  return asCaller(context, caller, async (inviter, transaction) => {
    if (await findByEmail(context.database, email, transaction)) throw new Refusal('email_taken');
    const expiresAt = new Date(context.now() + LIFETIME_MS.invitation);
    const invitation = await addInvitation(context, { email, role, inviter, expiresAt }, transaction);
    const invitationId = invitation.id;
    const token = await mintLink(
      context,
      { purpose: 'invitation', invitationId, data: { mailed: false }, expiresAt },
      transaction,
    );
    await queueMail(context, { kind: 'invitation', email, invitationId, language: client.language }, transaction);
    const details = `Invited ${email} as ${role}`;
    await recordEvent(
      context,
      { action: 'INVITATION_SENT', actor: inviter, details, facts: { email, role }, client },
      transaction,
    );
    return { ...invitation, link: pageUrl(context.settings, 'invitation', token) };
  });
}

/** Those that the caller could have made, the newest first. `before` is the previous page's last id. */
export function listInvitations(
  context: Context,
  { caller, ...page }: { caller: Caller; before?: string; limit?: number },
): Promise<Invitation[]> {
  return pendingInvitations(context, { ...page, roles: invitableRoles(caller.account) });
}

/** One that the caller could not have made counts as unknown. */
export async function findWithdrawable(
  context: Context,
  { caller, id }: { caller: Caller; id: string },
): Promise<Invitation> {
  const invitation = await findInvitation(context, id);
  if (!invitation || !invitableRoles(caller.account).includes(invitation.role))
    throw new Refusal('invitation_not_found');
  return invitation;
}

export async function withdrawInvitation(
  context: Context,
  { caller, client, id }: CallerRequest & { id: string },
): Promise<void> {
  const { email, role } = await findWithdrawable(context, { caller, id });
  await asCaller(context, caller, async (actor, transaction) => {
    if (!(await deleteInvitation(context, id, transaction))) throw new Refusal('invitation_not_found');
    const details = `Withdrew the invitation of ${email} as ${role}`;
    await recordEvent(
      context,
      { action: 'INVITATION_WITHDRAWN', actor, details, facts: { email, role }, client },
      transaction,
    );
  });
}
