import type { z } from 'zod';
import { featureSecrets, missingCompanions } from '../../common/identity-settings';
import { UsageError } from '../../common/settings';
import { describeMistakes, describeUnknownKeys } from './mistakes';
import { settingsSchema } from './schema';

/** Where and how TechCup's front door runs. Everything is optional, and nothing here is a secret. */
export type Settings = z.input<typeof settingsSchema>;

/** Checked, and with every default filled in. */
export type ResolvedSettings = z.output<typeof settingsSchema>;

/**
 * Gives settings.ts its types. The settings are checked when they are used.
 *
 * @example
 * import { defineSettings } from 'techcup-gateway';
 *
 * export default defineSettings({
 *   origins: ['https://techcup.example.edu'],
 *   ingress: { host: 'api.techcup.example.edu', tlsSecret: 'techcup-tls' },
 * });
 */
export function defineSettings(settings: Settings): Settings {
  return settings;
}

/** Throws a UsageError that lists every mistake. */
export function resolveSettings(input: unknown): ResolvedSettings {
  if (input === undefined) throw new UsageError('The settings file must have `export default defineSettings({ … })`.');
  const result = settingsSchema.safeParse(input, { error: describeUnknownKeys });
  const mistakes = result.success ? conflicts(result.data) : describeMistakes(result.error, input);
  if (result.success && mistakes.length === 0) return result.data;
  throw new UsageError(['The settings have mistakes:', ...mistakes].join('\n  '));
}

/** `identity.environment`, with PUBLIC_URL from the host where it is left out. */
export function identityVariables(settings: ResolvedSettings): ResolvedSettings['identity']['environment'] {
  const { environment } = settings.identity;
  return { ...environment, PUBLIC_URL: environment.PUBLIC_URL ?? urlOfHost(settings) };
}

function urlOfHost({ gatewayApi, ingress, cookieSecure }: ResolvedSettings): string | undefined {
  const host = (gatewayApi?.hostnames ?? [ingress.host]).find((name) => name && !name.startsWith('*'));
  if (!host) return undefined;
  // TLS may end before the cluster, but a Secure cookie works only over https, or on localhost.
  const secure = ingress.tlsSecret !== undefined || (cookieSecure && !/(^|\.)localhost$/.test(host));
  return `${secure ? 'https' : 'http'}://${host}`;
}

function conflicts(settings: ResolvedSettings): string[] {
  const { cookieSameSite, cookieSecure, ingress, monitoring, networkPolicies } = settings;
  const scraperLockedOut = networkPolicies.enabled && networkPolicies.metricsScrapers.length === 0;
  return [
    cookieSameSite === 'None' &&
      !cookieSecure &&
      "cookieSameSite 'None' needs cookieSecure, or browsers drop the cookie",
    ingress.tlsSecret &&
      !ingress.host &&
      `ingress.tlsSecret '${ingress.tlsSecret}' needs the ingress.host that it is for`,
    monitoring.podMonitor &&
      scraperLockedOut &&
      'monitoring.podMonitor needs networkPolicies.metricsScrapers to admit Prometheus',
    ...missingCompanions(identityVariables(settings)).map(
      ([given, needed]) => !(needed in featureSecrets) && `identity.environment.${given} needs ${needed} beside it`,
    ),
  ].filter((mistake) => typeof mistake === 'string');
}
