import { Refusal } from '../../platform/refusal';
import type { Context } from '../context';
import { admit, isFull } from './admit';
import { buckets } from './buckets';

/** Shorter than a reset link lives: whenever a stranger has used the allowance up, the owner holds a link that works. */
const windowMs = 30 * 60_000;

/**
 * Whether a mail may go to the email. Too many requests for one email are dropped in silence, as saying so would tell
 * what others have asked for; too many from one address are refused, at the rate of registrations.
 */
export async function admitResetRequest(
  context: Context,
  source: { email: string; address: string },
): Promise<boolean> {
  const { THROTTLE_REGISTER_LIMIT: limit, THROTTLE_REGISTER_WINDOW_MS } = context.settings;
  const fromAddress = { bucket: buckets.resetRequests(source.address), limit, windowMs: THROTTLE_REGISTER_WINDOW_MS };
  const pair = buckets.emailAtAddress(source);
  const rules = [
    fromAddress,
    { bucket: `${pair}:reset`, limit: 3, windowMs },
    { bucket: `${buckets.email(source.email)}:reset`, limit: 5, windowMs, waivedFor: pair },
  ];
  try {
    await admit(context, { rules, pending: false });
    return true;
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== 'too_many_attempts') throw error;
    if (!(await isFull(context, fromAddress))) return false;
    throw new Refusal('too_many_attempts', { retryAfterMs: fromAddress.windowMs });
  }
}

export async function admitVerificationMail(context: Context, email: string): Promise<void> {
  await admit(context, { rules: [{ bucket: `${buckets.email(email)}:verify`, limit: 3, windowMs }], pending: false });
}

/** An invitation, or a reset link that an admin hands over. */
export async function admitHandout(
  context: Context,
  { userId, email }: { userId: string; email?: string },
): Promise<void> {
  const fromUser = { bucket: buckets.handouts(userId), limit: 200, windowMs };
  const toEmail = email === undefined ? [] : [{ bucket: `${buckets.email(email)}:invitation`, limit: 10, windowMs }];
  await admit(context, { rules: [fromUser, ...toEmail], pending: false });
}

/**
 * A change of password or factors, each of which mails the owner. Few may void a reset link: a thief who knows the
 * password could otherwise void every link that the owner gets.
 */
export async function admitChange(
  context: Context,
  { userId, voidsLink }: { userId: string; voidsLink?: boolean },
): Promise<void> {
  const bucket = buckets.changes(userId);
  const voiding = voidsLink ? [{ bucket: `${bucket}:voiding`, limit: 2, windowMs: 24 * 3_600_000 }] : [];
  await admit(context, { rules: [{ bucket, limit: 30, windowMs }, ...voiding], pending: false });
}
