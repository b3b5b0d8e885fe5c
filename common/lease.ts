/**
 * The terms on which an Envoy worker remembers ext-authz's allow decisions. A worker that is in use keeps asking for a
 * lease, and sends along the tokens that it has missed. The answer allows the good ones, and names the users revoked
 * lately, whom the worker forgets.
 *
 * A revocation therefore takes effect within `freshMs + leaseMs`. No worker misses one, whichever replicas it asks,
 * as long as `reportMs` is at least `freshMs + leaseMs + gapMs`.
 */
export const LEASE = {
  /** On the port where Envoy asks about tokens. No client's path gets there. */
  path: '/lease',
  /** ext-authz grants a lease only while its copy of the revocations is at most this old. */
  freshMs: 400,
  /** How long a lease lets a worker use its memory, from the moment of asking. */
  leaseMs: 500,
  /** A worker asks for the next lease this early, so that a slow answer does not leave it without one. */
  renewMs: 200,
  /** It asks again when no answer has come for this long. */
  retryMs: 100,
  /** A worker that has had no lease for this long forgets everything. */
  gapMs: 2_000,
  /** How long leases keep naming a revoked user. */
  reportMs: 4_000,
  /** The most that one question holds, which bounds its work however many tokens are new or junk. */
  tokensAtOnce: 200,
  /** Bounds what one decision can cost in Envoy. Longer Authorization headers work, and are asked about each time. */
  longestToken: 1_024,
} as const;
