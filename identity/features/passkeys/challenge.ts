import { createHmac, randomBytes, type KeyObject } from 'node:crypto';
import type { Context } from '../../core/context';
import { secretMatcher } from '../../http/secrets';

const LIFETIME_MS = 15 * 60_000;

const sign = (key: KeyObject, use: string, head: string) =>
  `${head}.${createHmac('sha256', key).update(`techcup passkey ${use} ${head}`).digest('base64url')}`;

/**
 * Signed rather than stored: anyone may open the sign-in page, so storing would need a throttle, and a stranger could
 * use that up. `use` says what it is for, and for whom.
 */
export function makeChallenge({ keys, now }: Pick<Context, 'keys' | 'now'>, use: string): string {
  return Buffer.from(sign(keys[0], use, `${now()}.${randomBytes(16).toString('base64url')}`)).toString('base64url');
}

/** When the challenge was made, if it is ours, for this use, and still good. */
export function readChallenge(
  { keys, now }: Pick<Context, 'keys' | 'now'>,
  use: string,
  challenge: string,
): Date | undefined {
  const text = Buffer.from(challenge, 'base64url').toString();
  const [madeAt = '', nonce = ''] = text.split('.');
  const isOurs = secretMatcher(keys.map((key) => sign(key, use, `${madeAt}.${nonce}`)))(text);
  return isOurs && now() - Number(madeAt) < LIFETIME_MS ? new Date(Number(madeAt)) : undefined;
}
