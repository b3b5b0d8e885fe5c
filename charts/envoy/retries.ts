import type { Method } from '../routing/table';
import { extension, type Message } from './proto';

/** PUT and DELETE should be idempotent too, but the siblings do not promise it. */
export const REPEATABLE_METHODS: readonly Method[] = ['GET', 'HEAD'];

export const ANOTHER_HOST = {
  retry_host_predicate: [
    extension('envoy.retry_host_predicates.previous_hosts', 'retry.host.previous_hosts.v3.PreviousHostsPredicate'),
  ],
  // A dead replica has no requests under way, so the balancer picks it three times in four. Picking again is cheap.
  host_selection_retry_max_attempts: 50,
};

/** A request that may have reached the upstream is sent again only if it is repeatable. An answer is never retried. */
export function retryPolicy({ retries, repeatable }: { retries: number; repeatable: boolean }): Message {
  return {
    retry_on: repeatable ? 'connect-failure,reset' : 'connect-failure,reset-before-request',
    num_retries: retries,
    ...ANOTHER_HOST,
  };
}
