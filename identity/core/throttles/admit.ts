import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from '../context';
import { Refusal } from '../../platform/refusal';
import { buckets } from './buckets';

export interface Rule {
  bucket: string;
  /** 0 turns the rule off. */
  limit: number;
  windowMs: number;
  /** The rule counts but does not refuse while this is among the known addresses. */
  waivedFor?: string;
}

/** A pending attempt whose replica died told nobody anything, so it lapses. */
const PENDING_MS = 15_000;
const MAX_WAIT_MS = PENDING_MS + 5000;
const POLL_MS = 20;

export function encodeRules(rules: readonly Rule[], nowMs: number): string {
  const active = rules.filter(({ limit }) => limit > 0);
  return JSON.stringify(active.map((rule) => ({ ...rule, countsUntil: new Date(nowMs + rule.windowMs) })));
}

/**
 * Counts an attempt before it is made, and returns its id. When the only attempts in the way are pending, it waits for
 * them: they may turn out not to count.
 */
export async function admit(
  { database, now }: Context,
  { rules, pending }: { rules: readonly Rule[]; pending: boolean },
): Promise<string> {
  const attempt = randomUUID();
  const deadline = performance.now() + MAX_WAIT_MS;
  while (performance.now() < deadline) {
    const at = now();
    const [verdict] = await database.select<{ admitted: boolean; retryAt: Date | null }>(
      'SELECT admitted, retry_at AS "retryAt" FROM admit_attempt($attempt, $rules, $at, $pendingUntil)',
      {
        attempt,
        rules: encodeRules(rules, at),
        at: new Date(at),
        pendingUntil: pending ? new Date(at + PENDING_MS) : null,
      },
    );
    if (verdict?.admitted) return attempt;
    if (verdict?.retryAt) throw new Refusal('too_many_attempts', { retryAfterMs: verdict.retryAt.getTime() - now() });
    await sleep(POLL_MS);
  }
  throw new Refusal('service_busy');
}

export async function isFull({ database, now }: Context, { bucket, limit }: Rule): Promise<boolean> {
  const sql = 'SELECT FROM throttle_attempts WHERE bucket = $bucket AND expires_at > $now LIMIT $limit';
  return limit > 0 && (await database.select(sql, { bucket, limit, now: new Date(now()) })).length === limit;
}

export async function admitRegistration(context: Context, address: string): Promise<void> {
  const { THROTTLE_REGISTER_LIMIT: limit, THROTTLE_REGISTER_WINDOW_MS: windowMs } = context.settings;
  await admit(context, { rules: [{ bucket: buckets.registrations(address), limit, windowMs }], pending: false });
}
