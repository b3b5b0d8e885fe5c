import type { Forward } from '../routing/table';
import { STREAM_PRIORITY } from './clusters';
import { LIMITS } from './limits';
import { duration, type Message } from './proto';
import { retryPolicy } from './retries';
import { WEBSOCKETS } from './upgrades';

/** The action of a route with `stream`, in place of an ordinary one's time-out and retries. */
export function streamAction({ timeoutMs, retries }: Forward, { needsToken }: { needsToken: boolean }): Message {
  return {
    ...WEBSOCKETS,
    priority: STREAM_PRIORITY,
    timeout: duration(0),
    idle_timeout: duration(LIMITS.streamMs),
    ...(needsToken && { max_stream_duration: { max_stream_duration: duration(LIMITS.streamMs) } }),
    retry_policy: {
      // The token's end looks like a reset, and another try would get the token's whole time again.
      ...retryPolicy({ retries, repeatable: false }),
      // Unlike the route's time-out, this one stops when the answer begins.
      per_try_timeout: duration(timeoutMs),
    },
  };
}
