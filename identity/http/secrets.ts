import { createHash, timingSafeEqual } from 'node:crypto';

// Digests all have one length, so not even a secret's length shows in the time.
const digest = (text: string) => createHash('sha256').update(text).digest();

/** Tells in constant time whether a header's value is one of the secrets. */
export function secretMatcher(secrets: readonly string[]): (given: string | undefined) => boolean {
  const digests = secrets.map(digest);
  return (given) => {
    const candidate = digest(given ?? '');
    return digests.filter((known) => timingSafeEqual(known, candidate)).length > 0;
  };
}
