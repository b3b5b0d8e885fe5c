import { markEmailVerified } from '../../core/accounts/account';
import type { Client, Context } from '../../core/context';
import { deleteInvitation, deleteInvitationsTo, findInvitation, type Invitation } from '../../core/links/invitations';
import { findLink } from '../../core/links/links';
import { queueMail } from '../../core/outbox/queue';
import { createAccount } from '../../core/profiles/create-account';
import { readForm, type RegistrationForm } from '../../core/profiles/form';
import { completeSignIn, type SignInOutcome } from '../../core/sessions/sign-in';
import { admitRegistration } from '../../core/throttles/admit';
import { Refusal } from '../../platform/refusal';

/** What the link invites to. It uses nothing up. */
export async function readInvitation(context: Context, token: string): Promise<Invitation & { mailed: boolean }> {
  const { invitationId, data } = await findLink(context, { purpose: 'invitation', token });
  const invitation = await findInvitation(context, invitationId);
  if (!invitation) throw new Refusal('invalid_link');
  return { ...invitation, ...data };
}

export async function acceptInvitation(
  context: Context,
  { token, ...form }: Omit<RegistrationForm, 'email' | 'role'> & { token: string },
  client: Client,
): Promise<SignInOutcome> {
  const { hashQueue, now } = context;
  const { id, email, role, inviter, mailed } = await readInvitation(context, token);
  const { profile, password } = readForm({ ...form, email }, now());
  await admitRegistration(context, client.address);
  const passwordHash = await hashQueue.run((hasher) => hasher.hash(password));

  try {
    return await createAccount(context, { profile, passwordHash, role, client }, async (account, transaction) => {
      if (!(await deleteInvitation(context, id, transaction))) throw new Refusal('invalid_link');
      await deleteInvitationsTo(context, email, transaction);
      if (mailed) await markEmailVerified(context, account, transaction);
      else await queueMail(context, { kind: 'verify', email, language: client.language }, transaction);
      const details = `Registered as ${role}, invited by ${inviter.email}`;
      const event = { action: 'REGISTER', details, facts: { role, inviter: inviter.email } } as const;
      return completeSignIn(context, { account, client, method: 'invitation', event }, transaction);
    });
  } catch (error) {
    // The email may have been taken by this very link, in a request that came first.
    if (error instanceof Refusal && error.code === 'email_taken') await readInvitation(context, token);
    throw error;
  }
}
