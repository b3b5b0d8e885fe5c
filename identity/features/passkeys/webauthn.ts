import { isIP } from 'node:net';
import type { Context } from '../../core/context';
import { notConfigured, Refusal } from '../../platform/refusal';
import type { Settings } from '../../settings';
import { readChallenge } from './challenge';

/** A passkey belongs to a host name, so an address will not do. */
export function passkeyHost({ PUBLIC_URL }: Pick<Settings, 'PUBLIC_URL'>): string | undefined {
  const host = PUBLIC_URL && new URL(PUBLIC_URL).hostname;
  return host && !isIP(host.replace(/^\[|]$/g, '')) ? host : undefined;
}

export function requireHost(settings: Pick<Settings, 'PUBLIC_URL'>): string {
  const host = passkeyHost(settings);
  if (host === undefined) throw notConfigured('PUBLIC_URL');
  return host;
}

/** What both ceremonies expect of an answer. `challengedAt` is known once the library has checked the challenge. */
export function expectations(context: Context, use: string) {
  const seen: { challengedAt?: Date } = {};
  const expected = {
    expectedRPID: requireHost(context.settings),
    expectedOrigin: context.settings.PUBLIC_URL ?? '',
    expectedChallenge: (challenge: string) =>
      (seen.challengedAt = readChallenge(context, use, challenge)) !== undefined,
    requireUserVerification: true,
  };
  return { expected, seen };
}

/** It is large, so it loads at the first passkey. */
const loadLibrary = () => import('@simplewebauthn/server');

/** The library throws at whatever it does not accept. */
export async function withLibrary<Result>(
  verify: (library: Awaited<ReturnType<typeof loadLibrary>>) => Promise<Result>,
): Promise<Result> {
  const library = await loadLibrary();
  try {
    return await verify(library);
  } catch (cause) {
    throw new Refusal('invalid_passkey', { cause });
  }
}
