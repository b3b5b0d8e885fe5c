export interface Clock {
  /** Epoch milliseconds, for comparing with a token's times. */
  now(): number;
  /** Milliseconds that never jump, for ages. */
  monotonic(): number;
}

export const systemClock: Clock = { now: () => Date.now(), monotonic: () => performance.now() };
