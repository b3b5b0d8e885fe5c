import { LEASE } from '../common/lease';
import { EVERYONE } from '../common/revocations';
import type { Clock } from './clock';

/** Keeps a lease's terms within a few kilobytes. Past it, Envoy asks about every request until the burst is over. */
const MOST_USERS = 500;

/** The users whose revocations arrived in the last `LEASE.reportMs`: those whom Envoy must forget. */
export class RecentRevocations {
  /** In order of arrival. */
  readonly #arrivals = new Map<string, number>();
  #text: string | undefined;
  #completeFrom = 0;

  constructor(private readonly clock: Clock) {}

  add(userId: string): void {
    this.#dropOld();
    this.#arrivals.delete(userId);
    this.#arrivals.set(userId, this.clock.monotonic());
    this.#text = undefined;
    if (userId === EVERYONE || this.#arrivals.size > MOST_USERS) this.loseTrack();
  }

  /** Says that some recent revocations are not on the list. It is whole again once they are no longer recent. */
  loseTrack(): void {
    this.#arrivals.clear();
    this.#text = undefined;
    this.#completeFrom = this.clock.monotonic() + LEASE.reportMs;
  }

  /** The ids, separated by commas; undefined while the list is not whole. */
  report(): string | undefined {
    if (this.clock.monotonic() < this.#completeFrom) return undefined;
    this.#dropOld();
    return (this.#text ??= [...this.#arrivals.keys()].join());
  }

  #dropOld(): void {
    const oldest = this.clock.monotonic() - LEASE.reportMs;
    for (const [userId, arrivedAt] of this.#arrivals) {
      if (arrivedAt >= oldest) return;
      this.#arrivals.delete(userId);
      this.#text = undefined;
    }
  }
}
