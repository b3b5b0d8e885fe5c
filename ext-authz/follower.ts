import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../common/logging';
import type { AccessClaims } from '../common/tokens';
import type { Clock } from './clock';
import type { ReadFeed } from './feed-client';
import type { RecentRevocations } from './recent-revocations';
import { RevocationList } from './revocation-list';
import type { TrustedKeys } from './trusted-keys';

const POLL_MS = 100;

/** A poll is short, so that its tries get past a frozen replica within the second. The rest must suit a slow one. */
const TIMEOUTS_MS = { poll: 1_200, afterFailure: 4_000, copy: 16_000 };

/** From here on, a revocation may have waited longer than it should, and the log says so. */
const STALE_MS = 1_000;

export interface FollowerParts {
  readFeed: ReadFeed;
  keys: TrustedKeys;
  recent: RecentRevocations;
  clock: Clock;
  log: Logger;
}

/** Keeps a copy of identity's revocations. When the feed stops, it keeps answering from the last copy. */
export class Follower {
  #list: RevocationList | undefined;
  #incomingCopy: RevocationList | undefined;
  #cursor: string | undefined;
  #currentAt: number;
  #more = false;
  #failures = 0;
  #complained = false;

  constructor(private readonly parts: FollowerParts) {
    this.#currentAt = parts.clock.monotonic();
  }

  /** False until the first full copy has arrived. */
  get ready(): boolean {
    return this.#list !== undefined;
  }

  get size(): number {
    return this.#list?.size ?? 0;
  }

  /** Everything revoked longer ago than this is known. */
  get ageMs(): number {
    return this.parts.clock.monotonic() - this.#currentAt;
  }

  revokes(claims: AccessClaims): boolean {
    return !this.#list || this.#list.revokes(claims) || (this.#incomingCopy?.revokes(claims) ?? false);
  }

  async follow(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.poll();
      if (!this.#more || this.#failures > 0) await sleep(POLL_MS);
    }
  }

  async poll(): Promise<void> {
    const { clock, log } = this.parts;
    try {
      await this.#readPage();
      if (this.#complained) log.warn('the revocation feed is back');
      this.#failures = 0;
      this.#complained = false;
    } catch (err) {
      this.#failures += 1;
      if (!this.#complained && this.ageMs > STALE_MS) {
        this.#complained = true;
        const effect = this.ready ? 'newly revoked tokens still pass' : 'not ready';
        log.warn({ err }, `the revocation feed is unavailable: ${effect}`);
      }
    }
    this.#list?.expire(clock.now());
  }

  async #readPage(): Promise<void> {
    const { readFeed, keys, recent, clock, log } = this.parts;
    const askedAt = clock.monotonic();
    const page = await readFeed({ cursor: this.#cursor, timeoutMs: this.#timeoutMs() });

    keys.follow(page.keys);
    if (page.reset) this.#incomingCopy = new RevocationList();
    for (const entry of page.entries) {
      (this.#incomingCopy ?? this.#list)?.add(entry);
      if (!this.#incomingCopy) recent.add(entry.userId);
    }
    this.#cursor = page.cursor;
    this.#more = page.more;
    if (page.more) return;

    this.#currentAt = askedAt;
    if (!this.#incomingCopy) return;
    this.#list = this.#incomingCopy;
    this.#incomingCopy = undefined;
    recent.loseTrack();
    log.info({ revocations: this.size }, 'took a full copy of the revocations');
  }

  #timeoutMs(): number {
    if (!this.ready || this.#more) return TIMEOUTS_MS.copy;
    return this.#failures === 0 ? TIMEOUTS_MS.poll : TIMEOUTS_MS.afterFailure;
  }
}
