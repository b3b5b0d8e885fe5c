import { extension, typed, type Message } from './proto';

const CORS = 'envoy.filters.http.cors';

export const CORS_FILTER = extension(CORS, 'filters.http.cors.v3.Cors');

/** Runs only on responses from an upstream, before the CORS filter adds the gateway's own headers. */
export const DROP_UPSTREAM_CORS = extension(
  'envoy.filters.http.header_mutation',
  'filters.http.header_mutation.v3.HeaderMutation',
  { mutations: { response_mutations: [{ remove_on_match: { key_matcher: { prefix: 'access-control-' } } }] } },
);

/** The virtual host's part of CORS. */
export function corsPolicy(origins: readonly string[]): Message {
  return {
    // Responses differ by origin, and the filter does not tell caches so.
    response_headers_to_add: [{ header: { key: 'vary', value: 'Origin' } }],
    typed_per_filter_config: {
      [CORS]: typed('filters.http.cors.v3.CorsPolicy', {
        allow_origin_string_match: origins.map((exact) => ({ exact })),
        allow_credentials: true,
        allow_methods: 'GET, POST, PUT, PATCH, DELETE',
        // The frontend sends X-User-* of its own. They are dropped on arrival, but the browser must let them go.
        allow_headers:
          'Authorization, Content-Type, Accept-Language, X-Requested-With, X-User-Id, X-User-Role, X-User-Email',
        expose_headers: 'X-Request-Id, Retry-After, Content-Disposition, Location',
        max_age: '3600',
        forward_not_matching_preflights: false,
      }),
    },
  };
}
