import { isRefusedForGood, type Mail, type Mailer } from '../../platform/mail/mailer';
import { findByEmail, isActive } from '../accounts/account';
import { emailProblem } from '../accounts/email';
import type { Context } from '../context';
import { findInvitation } from '../links/invitations';
import { LIFETIME_MS, mintLink, pageUrl } from '../links/links';
import { writeLetter } from './letters';
import { leaseMail, deleteMail, oldestMailAgeMs, postponeMail, type LeasedMail } from './queue';

/** Microsoft 365 takes three connections from one mailbox. */
const CONNECTIONS = 3;
const GIVE_UP_AFTER_MS = 3 * 24 * 3_600_000;

/** Makes the link only now, so that no usable one is ever stored. Undefined if there is nobody to write to. */
async function compose(
  context: Context,
  { kind, email, language, invitationId }: LeasedMail,
): Promise<Mail | undefined> {
  const { database, settings, now } = context;
  if (kind === 'invitation') {
    const invitation = invitationId && (await findInvitation(context, invitationId));
    if (!invitation) return undefined;
    const { id, expiresAt, role, inviter } = invitation;
    const token = await mintLink(context, { purpose: kind, invitationId: id, data: { mailed: true }, expiresAt });
    const url = pageUrl(settings, kind, token);
    return writeLetter({ kind, language, to: email, url, role, inviter: inviter.name ?? inviter.email });
  }

  const account = await findByEmail(database, email);
  // An old row may hold anything, such as two addresses.
  if (!account || emailProblem(account.email.trim())) return undefined;
  const to = account.email.trim();
  if (kind !== 'reset' && kind !== 'verify')
    return writeLetter({ kind, language, to, url: pageUrl(settings, 'forgot') });
  if (!isActive(account)) return undefined;
  const expiresAt = new Date(now() + LIFETIME_MS[kind]);
  const token = await mintLink(context, { purpose: kind, userId: account.id, data: { mailed: true }, expiresAt });
  return writeLetter({ kind, language, to, url: pageUrl(settings, kind, token) });
}

/** False if the mail has to be tried again. */
async function deliver(context: Context, mailer: Mailer, leased: LeasedMail): Promise<boolean> {
  const { log, metrics, now } = context;
  const mail = await compose(context, leased);
  try {
    if (mail) await mailer.send(mail);
    if (mail) metrics.mails.inc({ outcome: 'sent' });
  } catch (err) {
    const isLost = isRefusedForGood(err) || now() - leased.createdAt.getTime() > GIVE_UP_AFTER_MS;
    metrics.mails.inc({ outcome: isLost ? 'lost' : 'postponed' });
    log.warn({ event: isLost ? 'mail_lost' : 'mail_postponed', kind: leased.kind, err }, 'a mail was not sent');
    if (!isLost) return postponeMail(context, leased).then(() => false);
  }
  await deleteMail(context, leased);
  return true;
}

/** Sends what is due, outside any transaction. A failure ends the round, so a server that is down is not hammered. */
export async function deliverMail(context: Context, signal?: AbortSignal): Promise<void> {
  const { mailer, metrics } = context;
  if (!mailer) return;
  async function work(to: Mailer, first?: LeasedMail): Promise<void> {
    let mail = first ?? (await leaseMail(context));
    while (mail && (await deliver(context, to, mail)) && !signal?.aborted) mail = await leaseMail(context);
  }
  const first = await leaseMail(context);
  if (first)
    await Promise.all(Array.from({ length: CONNECTIONS }, (_, index) => work(mailer, index ? undefined : first)));
  metrics.oldestMailAge.set((await oldestMailAgeMs(context)) / 1000);
}
