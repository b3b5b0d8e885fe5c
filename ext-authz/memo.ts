import { LEASE } from '../common/lease';
import type { Follower } from './follower';
import type { RecentRevocations } from './recent-revocations';
import type { TrustedKeys } from './trusted-keys';

export interface Person {
  id: string;
  role: string;
  email: string;
}

export interface Allowance {
  /** Envoy's own clock when it asked, passed back so that the two clocks need not agree. */
  askedAt: string;
  authorization: string;
  validForMs: number;
  /** As header values, which hold no tab. */
  person: Person;
}

export type WriteMemo = (allowance: Allowance) => string | undefined;

/** Bounds what one entry can cost in Envoy. Longer tokens work, and are asked about each time. */
const LONGEST_TOKEN = 1_024;

/** Writes what charts/envoy/decision-memory.lua reads, on the terms of common/lease.ts. */
export function memoWriter(parts: { keys: TrustedKeys; follower: Follower; recent: RecentRevocations }): WriteMemo {
  const { keys, follower, recent } = parts;
  return ({ askedAt, authorization, validForMs, person }) => {
    if (follower.ageMs > LEASE.freshMs || authorization.length > LONGEST_TOKEN) return undefined;
    const revoked = recent.report();
    if (revoked === undefined) return undefined;
    const { id, role, email } = person;
    return `${askedAt}\t${keys.mark}\t${revoked}\t${Math.floor(validForMs)}\t${id}\t${role}\t${email}\t${authorization}`;
  };
}
