import { LEASE } from '../common/lease';
import { decide, type Judges } from './decide';
import type { RecentRevocations } from './recent-revocations';

/**
 * What charts/envoy/decision-memory.lua reads: a line of terms, and a line for each token that is allowed. Undefined
 * while this replica could not name everyone who was revoked lately.
 */
export async function grantLease(
  authorizations: readonly string[],
  parts: Judges & { recent: RecentRevocations },
): Promise<string | undefined> {
  const { keys, follower, recent } = parts;
  const revoked = recent.report();
  if (!follower.ready || follower.ageMs > LEASE.freshMs || revoked === undefined) return undefined;
  // Before the decisions, so that none that was made under a withdrawn key is remembered under the new mark.
  const terms = `${keys.mark}\t${revoked}\n`;

  const lineFor = async (authorization: string) => {
    const { person, validForMs } = await decide(authorization, parts);
    return person ? `${authorization}\t${Math.floor(validForMs)}\t${person.id}\t${person.role}\t${person.email}\n` : '';
  };
  return terms + (await Promise.all(authorizations.map(lineFor))).join('');
}
