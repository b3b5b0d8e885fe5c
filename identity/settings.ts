import { z } from 'zod';
import { featureSecrets, featureSettings, missingCompanions, tuningSettings } from '../common/identity-settings';
import { flag, integer, internalSecret, listOf, origin, port, serviceSettings } from '../common/settings';
import { emailProblem } from './core/accounts/email';
import { databaseSettings } from './platform/database/settings';
import { passwordProblem } from './core/credentials/policy';

const SAME_SITE = ['strict', 'lax', 'none'] as const;

export const settingsSchema = z
  .object({
    PORT: port.default(8081).describe('The API.'),
    ...serviceSettings,
    INTERNAL_SECRET: internalSecret.describe('Expected from the gateway, and sent to the siblings. At least 16 bytes.'),
    INTERNAL_EXTRA_SECRETS: listOf(internalSecret)
      .default([])
      .describe('Comma-separated secrets that are accepted but never sent, for changing the secret in steps.'),
    FRONTEND_URL: listOf(origin)
      .default([])
      .describe("Comma-separated origins that may refresh, besides the gateway's own."),
    USERS_SERVICE_URL: origin.describe('Where profiles are made.'),
    TEAMS_SERVICE_URL: origin.describe('Where enrolment is checked.'),
    ...databaseSettings,
    DATABASE_POOL_SIZE: integer({ min: 1, max: 1000 })
      .default(10)
      .describe('Connections for requests. The revocation feed has one more of its own.'),
    COOKIE_SECURE: flag.default(true).describe('Whether the refresh cookie is marked `Secure`.'),
    COOKIE_SAME_SITE: z
      .string()
      .trim()
      .toLowerCase()
      .pipe(z.enum(SAME_SITE, 'must be Strict, Lax or None'))
      .default('strict')
      .describe("The refresh cookie's `SameSite`: Strict, Lax, or None for a frontend on another site."),
    ADMIN_EMAIL: z
      .string()
      .trim()
      .refine((email) => !emailProblem(email), 'must be an email address')
      .optional()
      .describe("The first admin's email. Needed only while no ADMIN exists."),
    ADMIN_DEFAULT_PASSWORD: z
      .string()
      .refine((password) => !passwordProblem(password), 'must have from 8 characters to 72 bytes of UTF-8')
      .optional()
      .describe("The first admin's password. Needed only while no ADMIN exists; a restart never resets it."),
    HASH_CONCURRENCY: integer({ min: 1, max: 1024 })
      .optional()
      .describe('Hashes computed at once. Unset, one more than the cores. Always fewer than `UV_THREADPOOL_SIZE`.'),
    UV_THREADPOOL_SIZE: integer({ min: 1, max: 1024 })
      .default(4)
      .describe("Node's own setting: the threads that bcrypt shares with DNS look-ups."),
    ...tuningSettings,
    ...featureSettings,
    ...featureSecrets,
  })
  .refine((settings) => settings.COOKIE_SECURE || settings.COOKIE_SAME_SITE !== 'none', {
    path: ['COOKIE_SAME_SITE'],
    error: 'cannot be None while COOKIE_SECURE is false: browsers drop such a cookie',
  })
  .superRefine((settings, context) => {
    for (const [name, needed] of missingCompanions(settings)) {
      context.addIssue({ code: 'custom', path: [needed], message: `is required with ${name}` });
    }
  });

export type Settings = z.output<typeof settingsSchema>;
