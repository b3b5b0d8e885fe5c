import type { GatewayOptions } from './options';
import { extension, typed, type Message } from './proto';

const CORS = 'envoy.filters.http.cors';

export const CORS_FILTER = extension(CORS, 'filters.http.cors.v3.Cors');

/** Runs only on responses from an upstream, before the CORS filter adds the gateway's own headers. */
export const DROP_UPSTREAM_CORS = extension(
  'envoy.filters.http.header_mutation',
  'filters.http.header_mutation.v3.HeaderMutation',
  { mutations: { response_mutations: [{ remove_on_match: { key_matcher: { prefix: 'access-control-' } } }] } },
);

const ALLOWED = [
  ...['Authorization', 'Content-Type', 'Accept', 'Accept-Language', 'X-Requested-With', 'Last-Event-ID'],
  ...['Cache-Control', 'Pragma', 'Expires'],
  ...['If-Match', 'If-None-Match', 'If-Modified-Since', 'If-Unmodified-Since', 'If-Range', 'Range'],
  ...['traceparent', 'tracestate', 'baggage'],
  // The frontend sends X-User-* of its own. These are dropped on arrival, but the browser must let them go.
  ...['X-User-Id', 'X-User-Role', 'X-User-Email', 'X-Request-Id'],
];

/** Browsers show Cache-Control, Expires, Last-Modified, Pragma and the content's type, length and language unasked. */
const EXPOSED = [
  ...['X-Request-Id', 'Retry-After', 'Content-Disposition', 'Location'],
  ...['ETag', 'Age', 'Date', 'Vary', 'Accept-Ranges', 'Content-Range', 'Server-Timing'],
];

/** The virtual host's part of CORS. */
export function corsPolicy({ origins, cors }: GatewayOptions): Message {
  return {
    // Responses differ by origin, and the filter does not tell caches so.
    response_headers_to_add: [{ header: { key: 'vary', value: 'Origin' } }],
    typed_per_filter_config: {
      [CORS]: typed('filters.http.cors.v3.CorsPolicy', {
        allow_origin_string_match: origins.map((exact) => ({ exact })),
        allow_credentials: true,
        allow_methods: 'GET, POST, PUT, PATCH, DELETE',
        allow_headers: [...ALLOWED, ...(cors?.allowHeaders ?? [])].join(', '),
        expose_headers: [...EXPOSED, ...(cors?.exposeHeaders ?? [])].join(', '),
        max_age: '3600',
        forward_not_matching_preflights: false,
      }),
    },
  };
}
