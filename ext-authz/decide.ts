import type { AccessClaims, TokenFault } from '../common/tokens';
import type { Follower } from './follower';
import type { TrustedKeys } from './trusted-keys';

export const DENIALS = [
  'missing_token',
  'invalid_token',
  'token_expired',
  'token_revoked',
  'auth_unavailable',
] as const satisfies readonly (TokenFault | 'token_revoked' | 'auth_unavailable')[];

export type Denial = (typeof DENIALS)[number];
export type Decision = { claims: AccessClaims; fault?: undefined } | { claims?: undefined; fault: Denial };

export async function decide(
  authorization: string,
  { keys, follower, nowMs }: { keys: TrustedKeys; follower: Follower; nowMs: number },
): Promise<Decision> {
  const verification = await keys.verify(authorization, nowMs);
  if (!verification.claims) return verification;
  // Not a 401: the token may well be good, and the frontend logs people out on a 401.
  if (!follower.ready) return { fault: 'auth_unavailable' };
  return follower.revokes(verification.claims) ? { fault: 'token_revoked' } : verification;
}
