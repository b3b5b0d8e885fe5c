import type { TokenFault } from '../common/tokens';
import type { Clock } from './clock';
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

/** As header values, in printable ASCII. */
interface Person {
  id: string;
  role: string;
  email: string;
}

type Decision =
  | { person: Person; validForMs: number; fault?: undefined }
  | { person?: undefined; validForMs?: undefined; fault: Denial };

export interface Judges {
  keys: TrustedKeys;
  follower: Follower;
  clock: Clock;
}

export async function decide(authorization: string, { keys, follower, clock }: Judges): Promise<Decision> {
  const nowMs = clock.now();
  const { claims, fault } = await keys.verify(authorization, nowMs);
  if (!claims) return { fault };
  // Not a 401: the token may well be good, and the frontend logs people out on a 401.
  if (!follower.ready) return { fault: 'auth_unavailable' };
  if (follower.revokes(claims)) return { fault: 'token_revoked' };
  const person = { id: claims.sub, role: headerValue(claims.role), email: headerValue(claims.email) };
  return { person, validForMs: claims.exp * 1000 - nowMs };
}

function headerValue(text: string): string {
  return text.replace(/[^ -~]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}
