import type { Forward } from './table';
import { identity } from './upstream';

/** What a route does unless it says otherwise. */
export function defaultForward(targets: Forward['targets']): Forward {
  const toIdentity = targets.every(({ upstream }) => upstream.name === identity.name);
  return {
    kind: 'forward',
    targets,
    timeoutMs: 30_000,
    retries: 2,
    // The siblings take 10 MB uploads, which base64 makes a third larger.
    bodyLimitBytes: toIdentity ? 16 * 1024 : 16 * 1024 * 1024,
    requestHeaders: {},
    responseHeaders: {},
    cookies: toIdentity,
  };
}
