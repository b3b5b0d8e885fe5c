import {
  EVERYONE,
  predates,
  type Revocation,
  type SessionRevocation,
  type UserRevocation,
} from '../common/revocations';
import type { AccessClaims } from '../common/tokens';

const MINUTE_MS = 60_000;

/** The live revocations, in memory. Adding, asking and expiring each cost the same however many there are. */
export class RevocationList {
  readonly #users = new Map<string, UserRevocation>();
  readonly #sessions = new Map<string, SessionRevocation>();
  readonly #byLastMinute = new Map<number, Revocation[]>();

  get size(): number {
    return this.#users.size + this.#sessions.size;
  }

  /** Entries may come twice and in any order. */
  add(entry: Revocation): void {
    const merged = entry.kind === 'user' ? this.#addUser(entry) : this.#addSession(entry);
    const minute = Math.ceil(merged.until / MINUTE_MS);
    const due = this.#byLastMinute.get(minute);
    if (due) due.push(merged);
    else this.#byLastMinute.set(minute, [merged]);
  }

  revokes(claims: AccessClaims): boolean {
    if (claims.iat * 1000 <= (this.#users.get(EVERYONE)?.at ?? -Infinity)) return true;
    const user = this.#users.get(claims.sub);
    if (user && predates(claims, user)) return true;
    return claims.sid !== undefined && this.#sessions.has(claims.sid);
  }

  /** Drops the entries whose tokens have all expired. */
  expire(nowMs: number): void {
    for (const [minute, due] of this.#byLastMinute) {
      if (minute * MINUTE_MS > nowMs) continue;
      for (const entry of due) {
        const [entries, key] = entry.kind === 'user' ? [this.#users, entry.userId] : [this.#sessions, entry.sessionId];
        if (entries.get(key) === entry) entries.delete(key);
      }
      this.#byLastMinute.delete(minute);
    }
  }

  #addUser(entry: UserRevocation): UserRevocation {
    const known = this.#users.get(entry.userId) ?? entry;
    const merged = {
      ...entry,
      version: Math.max(entry.version, known.version),
      at: Math.max(entry.at, known.at),
      until: Math.max(entry.until, known.until),
    };
    this.#users.set(entry.userId, merged);
    return merged;
  }

  #addSession(entry: SessionRevocation): SessionRevocation {
    const known = this.#sessions.get(entry.sessionId);
    const longest = known && known.until > entry.until ? known : entry;
    this.#sessions.set(entry.sessionId, longest);
    return longest;
  }
}
