/** Headers that only the gateway sets. It drops a client's own on every route. */
export const HEADERS = {
  internalSecret: 'x-internal-secret',
  userId: 'x-user-id',
  userRole: 'x-user-role',
  userEmail: 'x-user-email',
  requestId: 'x-request-id',
  /** To identity: the client's address, after the trusted proxy hops. */
  clientAddress: 'x-techcup-client-address',
  /** To ext-authz: the request opens a stream. */
  stream: 'x-techcup-stream',
  /** From ext-authz, for a stream: how long its token lasts. Envoy ends the stream then, and forwards no such header. */
  streamDuration: 'x-envoy-upstream-stream-duration-ms',
} as const;

export const TRUSTED_HEADER_PREFIXES = ['x-user-', 'x-techcup-', HEADERS.internalSecret] as const;

/** What a proxy would say about a request, and a framework may believe. The gateway sets those that are true. */
export const DROPPED_PROXY_HEADERS = [
  'forwarded',
  'x-forwarded-host',
  'x-forwarded-port',
  'x-forwarded-prefix',
  'x-forwarded-ssl',
  'x-real-ip',
] as const;

/** Origin guards the use of cookies. Without them it only sets off a sibling's own CORS filter. */
export const COOKIE_HEADERS = ['cookie', 'origin'] as const;

/** nginx, as an Ingress, holds events back until its buffer is full. */
export const STREAM_RESPONSE_HEADERS = { 'x-accel-buffering': 'no' };

/** Envoy refuses more than this. The Node servers accept twice as much, so the refusal is always Envoy's JSON. */
export const MAX_HEADER_KB = 32;
