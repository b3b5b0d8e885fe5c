import type { KeyObject } from 'node:crypto';
import { z } from 'zod';
import { feedCredential } from '../common/revocations';
import { origin, port, serviceSettings, signingSecret, UsageError } from '../common/settings';
import { createKeyring } from '../common/tokens';

export const settingsSchema = z.object({
  PORT: port.default(8090).describe('Where Envoy asks about tokens.'),
  ...serviceSettings,
  REVOCATION_FEED_URL: origin.describe('The base URL of identity’s operations port.'),
  JWT_SECRET: signingSecret.optional().describe('Verifies HS256 tokens. Under RS256 it is left out.'),
  FEED_CREDENTIAL: z
    .string()
    .regex(/^[\da-f]{64}$/, 'must be what `techcup secrets` derives from JWT_SECRET')
    .optional()
    .describe('Takes the place of `JWT_SECRET` under RS256. It opens the feed, and signs nothing.'),
});

export function secretsOf(settings: z.output<typeof settingsSchema>): {
  secrets: readonly KeyObject[];
  credential: string;
} {
  const { JWT_SECRET, JWT_EXTRA_SECRETS, FEED_CREDENTIAL } = settings;
  if (JWT_SECRET !== undefined) {
    const secrets = createKeyring({ JWT_SECRET, JWT_EXTRA_SECRETS });
    return { secrets, credential: feedCredential(secrets[0]) };
  }
  if (FEED_CREDENTIAL !== undefined) return { secrets: [], credential: FEED_CREDENTIAL };
  throw new UsageError(
    'JWT_SECRET is required, or under RS256 FEED_CREDENTIAL, which `techcup secrets rotate jwt` adds',
  );
}
