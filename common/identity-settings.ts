import { z } from 'zod';
import { ROLES } from './roles';
import { integer, listOf, origin, signingSecret } from './settings';

// The settings of identity that the manifests pass on. Each is declared here alone.

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const limit = (attempts: number) => integer({ min: 0, max: 1_000_000 }).default(attempts);
const windowMs = (ms: number) => integer({ min: 1, max: 30 * DAY }).default(ms);

function isZoneName(timeZone: string): boolean {
  try {
    new Intl.DateTimeFormat('en', { timeZone });
    // PostgreSQL reads an offset such as -05:00 with the opposite sign, so only names pass.
    return /^(UTC|[a-z]+\/.+)$/i.test(timeZone);
  } catch {
    return false;
  }
}

const zone = z.string().trim().refine(isZoneName, 'must name a time zone, such as America/Bogota').default('UTC');

const text = z.string().trim();

export const isLoopback = ({ hostname }: URL) => /^(localhost|127(\.\d+){3}|\[::1])$/.test(hostname);

/** A secret travels there, so plain HTTP passes on loopback alone. */
const providerUrl = text.refine((value) => {
  const url = URL.parse(value);
  return url !== null && (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url)));
}, 'must be an https:// URL');

/** Numbers and zones, so that no secret can reach the manifests among them. */
export const tuningSettings = {
  JWT_EXPIRATION: integer({ min: 1000, max: 30 * DAY })
    .default(15 * MINUTE)
    .describe('How long an access token lives, in milliseconds.'),
  JWT_REFRESH_EXPIRATION: integer({ min: 1000, max: 400 * DAY })
    .default(7 * DAY)
    .describe('How long a refresh token lives, in milliseconds.'),
  REFRESH_LEEWAY_MS: integer({ min: 0, max: 5 * MINUTE })
    .default(10_000)
    .describe('How long a rotated refresh token still works from a browser. 0 turns it off.'),
  BCRYPT_COST: integer({ min: 4, max: 16 })
    .default(10)
    .describe('The cost of new password hashes. Weaker ones are upgraded at login. Go below 10 only in tests.'),
  HASH_QUEUE_LIMIT: integer({ min: 1, max: 100_000 })
    .default(400)
    .describe('Requests that may wait for a hash. Further ones get 503 with `Retry-After`.'),
  SIBLING_TIMEOUT_MS: integer({ min: 50, max: MINUTE })
    .default(5000)
    .describe('How long one call to the users or teams service may take.'),
  DATABASE_TIMEOUT_MS: integer({ min: 100, max: MINUTE })
    .default(4000)
    .describe('How long to wait for a connection, and for a statement, before answering 503.'),
  CLEANUP_INTERVAL_MS: integer({ min: 100, max: DAY })
    .default(MINUTE)
    .describe('How often expired tokens, sessions, revocations and throttle counts are deleted.'),
  THROTTLE_EMAIL_ADDRESS_LIMIT: limit(10).describe('Wrong passwords for one email from one address. 0 turns it off.'),
  THROTTLE_EMAIL_ADDRESS_WINDOW_MS: windowMs(15 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_EMAIL_LIMIT: limit(100).describe('Wrong passwords for one email from all addresses. 0 turns it off.'),
  THROTTLE_EMAIL_WINDOW_MS: windowMs(60 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_ADDRESS_LIMIT: limit(300).describe('Wrong passwords from one address. 0 turns it off.'),
  THROTTLE_ADDRESS_WINDOW_MS: windowMs(15 * MINUTE).describe('How long each of those counts.'),
  THROTTLE_REGISTER_LIMIT: limit(120).describe('Registrations from one address. 0 turns it off.'),
  THROTTLE_REGISTER_WINDOW_MS: windowMs(MINUTE).describe('How long each of those counts.'),
  AUDIT_RETENTION_DAYS: integer({ min: 1, max: 36_500 })
    .optional()
    .describe('Audit rows older than this are deleted. Unset, none ever is.'),
  JWT_KEY_ROTATION_DAYS: integer({ min: 1, max: 3650 }).default(30).describe('How long each RS256 key signs.'),
  TZ: zone.describe('The zone in which pages show times, and in which a plain date is read.'),
  JAVA_TIME_ZONE: zone.describe(
    "The zone in which the Java service wrote its times. Read only when taking over that service's tables.",
  ),
};

/** They turn features on, and hold no secret. */
export const featureSettings = {
  JWT_ALGORITHM: text
    .pipe(z.enum(['HS256', 'RS256'], 'must be HS256 or RS256'))
    .default('HS256')
    .describe('What signs access tokens: `JWT_SECRET`, or under RS256 keys that identity makes and rotates.'),
  PUBLIC_URL: origin.optional().describe('Where browsers reach the gateway. Every link is built from it.'),
  MAIL_FROM: text
    .regex(/^([^<>\s,]+@[^<>\s,]+|[^<>\r\n]*<[^<>\s,]+@[^<>\s,]+>)$/, 'must look like TechCup <no-reply@example.edu>')
    .optional()
    .describe('The sender of mails, as `TechCup <no-reply@example.edu>`.'),
  SMTP_OAUTH_TOKEN_URL: providerUrl.optional().describe('Turns XOAUTH2 on: where client credentials buy a token.'),
  SMTP_OAUTH_CLIENT_ID: text.optional().describe("The application's id there."),
  REGISTRATION_DOMAINS: listOf(
    text.toLowerCase().regex(/^[^\s@*/:.]+(\.[^\s@*/:.]+)+$/, 'must list domains, such as example.edu'),
  )
    .default([])
    .describe('Comma-separated email domains that may register. Family members are exempt. Unset, all may.'),
  MFA_REQUIRED_ROLES: listOf(text.toUpperCase().pipe(z.enum(ROLES, `must list some of ${ROLES.join(', ')}`)))
    .default([])
    .describe('Comma-separated roles that get no session without a second factor.'),
  OIDC_ISSUER: providerUrl
    .refine(
      (url) => !/\/(common|organizations|consumers)(\/|$)/i.test(url),
      "must name your own tenant by its id, or every tenant's accounts would pass",
    )
    .optional()
    .describe('The outside provider with which people may sign in.'),
  OIDC_CLIENT_ID: text.optional().describe('Our id at that provider.'),
};

export const featureSecrets = {
  SMTP_URL: text
    .refine((value) => {
      const url = URL.parse(value);
      const isPlain = url && url.hostname && url.pathname.length <= 1 && !url.hash && !/%(?![\da-f]{2})/i.test(value);
      return (
        isPlain &&
        (url.protocol === 'smtp:' ? /^(\?tls=off)?$/.test(url.search) : url.protocol === 'smtps:' && !url.search)
      );
    }, 'must look like smtp://user:password@host:587 or smtps://…, with special characters percent-encoded and no parameter but tls=off')
    .optional()
    .describe('Turns mail on: `smtp://user:password@host:587` (STARTTLS) or `smtps://…`.'),
  SMTP_OAUTH_CLIENT_SECRET: text.optional().describe("The mail application's secret."),
  DATA_KEY: signingSecret.optional().describe('Encrypts TOTP secrets and private keys. At least 32 bytes.'),
  DATA_EXTRA_KEYS: listOf(signingSecret)
    .default([])
    .describe('Comma-separated keys that decrypt but never encrypt, for changing the key in steps.'),
  OIDC_CLIENT_SECRET: text.optional().describe('Our secret at the outside provider.'),
};

/** What must be set once another setting is. */
const COMPANIONS = {
  SMTP_URL: ['MAIL_FROM', 'PUBLIC_URL'],
  SMTP_OAUTH_TOKEN_URL: ['SMTP_OAUTH_CLIENT_ID', 'SMTP_OAUTH_CLIENT_SECRET'],
  SMTP_OAUTH_CLIENT_ID: ['SMTP_OAUTH_TOKEN_URL'],
  MFA_REQUIRED_ROLES: ['DATA_KEY'],
  JWT_ALGORITHM: ['DATA_KEY'],
  OIDC_ISSUER: ['OIDC_CLIENT_ID', 'OIDC_CLIENT_SECRET', 'PUBLIC_URL'],
};

/** Each setting that is given, with one that it needs and that is not. */
export function missingCompanions(settings: Record<string, unknown>): [given: string, needed: string][] {
  const isSet = (name: string) =>
    name === 'JWT_ALGORITHM' ? settings[name] === 'RS256' : [settings[name] ?? []].flat().length > 0;
  return Object.entries(COMPANIONS)
    .filter(([name]) => isSet(name))
    .flatMap(([name, needs]) =>
      needs.filter((needed) => !isSet(needed)).map((needed): [string, string] => [name, needed]),
    );
}
