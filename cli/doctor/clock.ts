import type { Diagnostics } from './admin';
import { resultsOf, type Result } from './report';
import type { Reply } from './site';

const { ok, skipped, finding } = resultsOf('clock');

/** Half the leeway of a refresh, and far more than NTP leaves. */
const TOLERANCE_MS = 5000;

function compare(whose: string, other: string, aheadMs: number): Result {
  if (Math.abs(aheadMs) <= TOLERANCE_MS) return ok(`${whose} clock agrees with ${other}.`);
  return finding(
    `${whose} clock is ${Math.round(Math.abs(aheadMs) / 1000)} s ${aheadMs > 0 ? 'ahead of' : 'behind'} ${other}.`,
    'Run NTP on both: tokens, revocations and one-time codes depend on the time.',
  );
}

/** The clock was read at some moment of the request, so only what lies outside it is skew. */
const aheadOfUs = (time: number, { sentAt, receivedAt }: Reply) => time - Math.min(Math.max(time, sentAt), receivedAt);

export function checkGatewayClock(reply: Reply): Result {
  const time = Date.parse(reply.headers.date ?? '');
  if (Number.isNaN(time)) return skipped('The gateway sends no Date.');
  return compare("The gateway's", "this machine's", aheadOfUs(time, reply));
}

export const checkInnerClocks = ({ time, databaseAheadMs }: Diagnostics, reply: Reply): Result[] => [
  compare("Identity's", "this machine's", aheadOfUs(Date.parse(time), reply)),
  compare("The database's", "identity's", databaseAheadMs),
];
