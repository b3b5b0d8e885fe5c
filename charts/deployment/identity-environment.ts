import { z } from 'zod';
import { timeZone } from './values';

const amount = z.int('must be a whole number').min(0, 'must not be negative').optional();
const text = z.string().optional();

/**
 * Identity's settings that nothing else here sets; docs/settings.md has their meanings and defaults. It is a closed
 * list, so that no secret can reach the manifests this way.
 */
export const identityEnvironment = z.strictObject({
  JWT_EXPIRATION: amount,
  JWT_REFRESH_EXPIRATION: amount,
  REFRESH_LEEWAY_MS: amount,
  BCRYPT_COST: amount,
  HASH_QUEUE_LIMIT: amount,
  SIBLING_TIMEOUT_MS: amount,
  DATABASE_TIMEOUT_MS: amount,
  CLEANUP_INTERVAL_MS: amount,
  THROTTLE_EMAIL_ADDRESS_LIMIT: amount,
  THROTTLE_EMAIL_ADDRESS_WINDOW_MS: amount,
  THROTTLE_EMAIL_LIMIT: amount,
  THROTTLE_EMAIL_WINDOW_MS: amount,
  THROTTLE_ADDRESS_LIMIT: amount,
  THROTTLE_ADDRESS_WINDOW_MS: amount,
  THROTTLE_REGISTER_LIMIT: amount,
  THROTTLE_REGISTER_WINDOW_MS: amount,
  JWT_KEY_ROTATION_DAYS: amount,
  AUDIT_RETENTION_DAYS: amount,
  PUBLIC_URL: text,
  MAIL_FROM: text,
  SMTP_OAUTH_TOKEN_URL: text,
  SMTP_OAUTH_CLIENT_ID: text,
  REGISTRATION_DOMAINS: text,
  MFA_REQUIRED_ROLES: text,
  OIDC_ISSUER: text,
  OIDC_CLIENT_ID: text,
  JWT_ALGORITHM: z.enum(['HS256', 'RS256']).optional(),
  JAVA_TIME_ZONE: timeZone.optional(),
});
