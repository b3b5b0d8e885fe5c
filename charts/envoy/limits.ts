/** The edge's limits. A route's own time-out and body limit are in routes.ts. */
export const LIMITS = {
  /** A browser sends its headers at once; only a client that holds connections open takes this long. */
  requestHeadersMs: 10_000,
  /** A whole request: a 16 MB upload at 0.5 Mbit/s. */
  requestMs: 300_000,
  /** Silence in the middle of a request or response. */
  streamIdleMs: 60_000,
  /** Longer than load balancers keep an idle connection (up to 600 s), so that they close it and never race us. */
  clientIdleMs: 620_000,
  /** Shorter than Node (5 s) and Tomcat (20 s or more) keep an idle connection, so that we close it first. */
  upstreamIdleMs: 4_000,
  /** A Service spreads connections, not requests: only a new connection can reach a new replica. A busy one ends its request first. */
  upstreamConnectionMs: 10_000,
  /** The longest silence on a stream, and the longest life of one that needs a token, however long tokens last. */
  streamMs: 3_600_000,
  /** Inside a cluster a connection opens in milliseconds; failing early leaves time for a retry. */
  connectMs: 1_000,
  /** Across the internet, with a TLS handshake. */
  tlsConnectMs: 5_000,
  /** Both tries of a check together, so that a frozen ext-authz gives 503 in about a second. */
  extAuthzMs: 900,
  /** So that the memory of decisions follows the tokens in use, not all that were ever seen. */
  unusedDecisionMs: 30_000,
  /** Where no pod's limit says otherwise. */
  memoryBytes: 512 * 1024 * 1024,
  workers: 2,
  headerCount: 100,
  clientConnections: 10_000,
  /** To one upstream. As many again may wait for a sibling; the next gets 503. */
  upstreamConnections: 1_024,
  /** To one upstream, besides those. Half of the clients' connections, so that streams leave room for the rest. */
  upstreamStreams: 5_000,
  /** For each connection: what bounds memory under slow clients, and the largest body that is retried. */
  bufferBytes: 64 * 1024,
  /** Client addresses that each rate-limited route keeps a count for; the least recent goes first. */
  rateLimitedClients: 10_000,
} as const;
