import type { Forward } from '../routing/table';
import { LIMITS } from './limits';
import { luaFilter, MARK } from './lua';
import { duration, extension, typed, type Message } from './proto';
import { unlessWebSocket } from './upgrades';

const OWN = 'envoy.filters.http.filter_chain';
const OWN_UNLESS_WEBSOCKET = 'techcup.unless_websocket';

const slot = (name: string) => extension(name, 'filters.http.filter_chain.v3.FilterChainConfig');
const filled = (filters: Message[]) =>
  typed('filters.http.filter_chain.v3.FilterChainConfigPerRoute', { filter_chain: { filters } });

/** These run the filters that each route names for itself, so that a route change leaves the listener as it is. */
export const ROUTE_FILTERS = [slot(OWN), { ...unlessWebSocket(slot(OWN_UNLESS_WEBSOCKET)), disabled: true }];

/** Holds a request back until its body is whole. Streamed, each slow client would take a connection to the upstream. */
const WHOLE_BODY_FILTER = extension('envoy.filters.http.buffer', 'filters.http.buffer.v3.Buffer', {
  max_request_bytes: LIMITS.bufferBytes,
});

/** A route's filter configuration for its rate limit, its body limit and its streams. */
export function routeFilters({ bodyLimitBytes, rateLimit, stream }: Forward, origins: readonly string[]): Message {
  const body = [bodyLimitFilter(bodyLimitBytes), ...(bodyLimitBytes <= LIMITS.bufferBytes ? [WHOLE_BODY_FILTER] : [])];
  const rate = rateLimit ? [rateLimitFilter(rateLimit)] : [];
  if (!stream) return { [OWN]: filled([...rate, ...body]) };
  // To a filter, a WebSocket's frames are a body that never ends.
  return { [OWN]: filled([...rate, streamFilter(origins)]), [OWN_UNLESS_WEBSOCKET]: filled(body) };
}

const streamFilter = (origins: readonly string[]) =>
  luaFilter({ name: 'techcup.stream', file: 'stream.lua', constants: { MARK, ORIGINS: ` ${origins.join(' ')} ` } });

// Counts bytes as they stream by, so a chunked body is limited too.
function bodyLimitFilter(bytes: number): Message {
  return extension('envoy.filters.http.body_size_limit', 'filters.http.body_size_limit.v3.BodySizeLimit', {
    max_request_bytes: bytes,
  });
}

function rateLimitFilter({ requests, perMs }: NonNullable<Forward['rateLimit']>): Message {
  const token_bucket = { max_tokens: requests, tokens_per_fill: requests, fill_interval: duration(perMs) };
  const always = { runtime_key: 'techcup.rate_limits', default_value: { numerator: 100 } };
  return extension('envoy.filters.http.local_ratelimit', 'filters.http.local_ratelimit.v3.LocalRateLimit', {
    stat_prefix: 'route',
    filter_enabled: always,
    filter_enforced: always,
    rate_limits: [{ actions: [{ masked_remote_address: { v4_prefix_mask_len: 32, v6_prefix_mask_len: 64 } }] }],
    // A descriptor without a value has a bucket for each value. The route-wide bucket is required, and unused.
    descriptors: [{ entries: [{ key: 'masked_remote_address' }], token_bucket }],
    max_dynamic_descriptors: LIMITS.rateLimitedClients,
    token_bucket,
    always_consume_default_token_bucket: false,
    enable_retry_after_header: true,
  });
}
