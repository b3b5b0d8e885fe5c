import { setTimeout as sleep } from 'node:timers/promises';
import { LEASE } from '../common/lease';
import { decide, type Judges } from './decide';
import type { RecentRevocations } from './recent-revocations';

/** Around a switch of algorithm some decisions are identity's, which must not hold up everyone's lease. */
const PATIENCE_MS = 50;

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
  let lease = `${keys.mark}\t${revoked}\n`;

  async function addIfAllowed(authorization: string): Promise<void> {
    const { person, validForMs } = await decide(authorization, parts);
    if (!person || validForMs < 0) return;
    lease += `${authorization}\t${Math.floor(validForMs)}\t${person.id}\t${person.role}\t${person.email}\n`;
  }
  await Promise.race([Promise.all(authorizations.map(addIfAllowed)), sleep(PATIENCE_MS)]);
  return lease;
}
