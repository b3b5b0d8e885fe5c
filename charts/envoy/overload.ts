import { LIMITS } from './limits';
import { duration, extension, type Message } from './proto';

const HEAP = 'envoy.resource_monitors.fixed_heap';

/** The rest is for Envoy's code and for Lua, which has a heap of its own. */
const HEAP_SHARE = 0.75;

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
export function overloadManager(memoryBytes: number): Message {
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
        max_heap_size_bytes: Math.floor(memoryBytes * HEAP_SHARE),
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
