import { z } from 'zod';
import { flag, integer, internalSecret, listOf, origin, port, serviceSettings } from '../common/settings';
import { emailProblem } from './core/accounts/email';
import { databaseSettings } from './platform/database/settings';
import { passwordProblem } from './core/credentials/policy';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const limit = (attempts: number) => integer({ min: 0, max: 1_000_000 }).default(attempts);
const windowMs = (ms: number) => integer({ min: 1, max: 30 * DAY }).default(ms);

/** What `techcup admin` shares with the service. */
export const accountSettings = {
  ...databaseSettings,
  JWT_EXPIRATION: integer({ min: 1000, max: 30 * DAY })
    .default(15 * MINUTE)
    .describe('How long an access token lives, in milliseconds.'),
  BCRYPT_COST: integer({ min: 4, max: 16 })
    .default(10)
    .describe('The cost of new password hashes. Weaker ones are upgraded at login. Go below 10 only in tests.'),
};

const throttleSettings = {
  THROTTLE_EMAIL_ADDRESS_LIMIT: limit(10).describe('Wrong passwords for one email from one address. 0 turns it off.'),
  THROTTLE_EMAIL_ADDRESS_WINDOW_MS: windowMs(15 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_EMAIL_LIMIT: limit(100).describe('Wrong passwords for one email from all addresses. 0 turns it off.'),
  THROTTLE_EMAIL_WINDOW_MS: windowMs(60 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_ADDRESS_LIMIT: limit(300).describe('Wrong passwords from one address. 0 turns it off.'),
  THROTTLE_ADDRESS_WINDOW_MS: windowMs(15 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_REGISTER_LIMIT: limit(120).describe('Registrations from one address. 0 turns it off.'),
  THROTTLE_REGISTER_WINDOW_MS: windowMs(MINUTE).describe('How long each of those counts.'),
};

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
    SIBLING_TIMEOUT_MS: integer({ min: 50, max: MINUTE })
      .default(5000)
      .describe('How long one call to the users or teams service may take.'),
    ...accountSettings,
    DATABASE_POOL_SIZE: integer({ min: 1, max: 1000 })
      .default(10)
      .describe('Connections for requests. The revocation feed has one more of its own.'),
    DATABASE_TIMEOUT_MS: integer({ min: 100, max: MINUTE })
      .default(4000)
      .describe('How long to wait for a connection, and for a statement, before answering 503.'),
    CLEANUP_INTERVAL_MS: integer({ min: 100, max: DAY })
      .default(MINUTE)
      .describe('How often expired tokens, sessions, revocations and throttle counts are deleted.'),
    JWT_REFRESH_EXPIRATION: integer({ min: 1000, max: 400 * DAY })
      .default(7 * DAY)
      .describe('How long a refresh token lives, in milliseconds.'),
    REFRESH_LEEWAY_MS: integer({ min: 0, max: 5 * MINUTE })
      .default(10_000)
      .describe('How long a rotated refresh token still works from a browser. 0 turns it off.'),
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
      .refine((password) => !passwordProblem(password), 'must have from 8 characters to 72 bytes')
      .optional()
      .describe("The first admin's password. Needed only while no ADMIN exists; a restart never resets it."),
    HASH_CONCURRENCY: integer({ min: 1, max: 1024 })
      .optional()
      .describe('Hashes computed at once. Unset, one more than the cores. Always fewer than `UV_THREADPOOL_SIZE`.'),
    HASH_QUEUE_LIMIT: integer({ min: 1, max: 100_000 })
      .default(400)
      .describe('Requests that may wait for a hash. Further ones get 503 with `Retry-After`.'),
    UV_THREADPOOL_SIZE: integer({ min: 1, max: 1024 })
      .default(4)
      .describe("Node's own setting: the threads that bcrypt shares with DNS look-ups."),
    ...throttleSettings,
  })
  .refine((settings) => settings.COOKIE_SECURE || settings.COOKIE_SAME_SITE !== 'none', {
    path: ['COOKIE_SAME_SITE'],
    error: 'cannot be None while COOKIE_SECURE is false: browsers drop such a cookie',
  });

export type Settings = z.output<typeof settingsSchema>;
