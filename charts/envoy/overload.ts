import { LIMITS } from './limits';
import type { GatewayOptions } from './options';
import { duration, extension, type Message } from './proto';

const HEAP = 'envoy.resource_monitors.fixed_heap';

const MIB = 1024 * 1024;

/** A worker's full memory of decisions, and what it takes of Lua's own heap, which Envoy does not watch. */
const FULL_MEMORY = { decisions: 24_000, bytes: 49_000_000 };

/** Divides the process's memory. Where it is too small for that many workers, each remembers less. */
export function memoryPlan(options: GatewayOptions): { heapBytes: number; decisionsPerWorker: number } {
  const { memoryBytes = LIMITS.memoryBytes, concurrency = LIMITS.workers, rememberDecisions } = options;
  // Envoy's code, its threads and the kernel's buffers.
  const unwatched = Math.min(Math.max(32 * MIB, memoryBytes / 16), memoryBytes / 4);
  const leastHeap = Math.min(64 * MIB, memoryBytes / 2);
  const wanted = concurrency * FULL_MEMORY.bytes;
  const lua = rememberDecisions ? Math.min(wanted, memoryBytes - unwatched - leastHeap) : 0;
  return {
    heapBytes: Math.floor(memoryBytes - unwatched - lua),
    decisionsPerWorker: Math.floor((FULL_MEMORY.decisions * lua) / wanted),
  };
}

/** What an idle connection or a silent request is still given when memory is nearly gone. */
const SHORTEST_IDLE_MS = 2_000;

const action = (name: string, trigger: Message, fields?: Message) => ({
  name: `envoy.overload_actions.${name}`,
  triggers: [{ name: HEAP, ...trigger }],
  ...fields,
});

const from = (value: number) => ({ threshold: { value } });

/**
 * Keeps Envoy inside its memory limit. Memory goes to clients that hold connections open, so those are hung up on
 * first, and new ones are turned away only if that is not enough.
 */
export function overloadManager(options: GatewayOptions): Message {
  const timer_scale_factors = ['HTTP_DOWNSTREAM_CONNECTION_IDLE', 'HTTP_DOWNSTREAM_STREAM_IDLE'].map((timer) => ({
    timer,
    min_timeout: duration(SHORTEST_IDLE_MS),
  }));
  const scaleTimers = { '@type': 'type.googleapis.com/envoy.config.overload.v3.ScaleTimersOverloadActionConfig' };
  return {
    refresh_interval: duration(100),
    resource_monitors: [
      extension(
        'envoy.resource_monitors.global_downstream_max_connections',
        'resource_monitors.downstream_connections.v3.DownstreamConnectionsConfig',
        { max_active_downstream_connections: LIMITS.clientConnections },
      ),
      extension(HEAP, 'resource_monitors.fixed_heap.v3.FixedHeapConfig', {
        max_heap_size_bytes: memoryPlan(options).heapBytes,
      }),
    ],
    actions: [
      action(
        'reduce_timeouts',
        { scaled: { scaling_threshold: 0.6, saturation_threshold: 0.8 } },
        { typed_config: { ...scaleTimers, timer_scale_factors } },
      ),
      action('shrink_heap', from(0.6)),
      action('stop_accepting_connections', from(0.9)),
    ],
  };
}
