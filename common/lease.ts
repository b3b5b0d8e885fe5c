/**
 * The terms on which an Envoy worker remembers ext-authz's allow decisions. With each allow, ext-authz sends a memo:
 * the decision, and the users revoked lately. A worker that applies the memo may use its memory for one more lease.
 *
 * A revocation therefore takes effect within `freshMs + leaseMs`. No worker misses one, whichever replicas it asks,
 * as long as `reportMs` is at least `freshMs + leaseMs + gapMs`.
 */
export const LEASE = {
  /** ext-authz sends memos only while its copy of the revocations is at most this old. */
  freshMs: 400,
  /** How long a memo lets a worker use its memory, from the moment of asking. */
  leaseMs: 500,
  /** A worker that has had no memo for this long forgets everything. */
  gapMs: 2_000,
  /** How long memos keep naming a revoked user. */
  reportMs: 4_000,
} as const;
