import type { z } from 'zod';
import { UsageError } from '../../common/settings';
import { describeMistakes } from './mistakes';
import { settingsSchema } from './schema';

/** Where and how TechCup's front door runs. Everything is optional, and nothing here is a secret. */
export type Settings = z.input<typeof settingsSchema>;

/** Checked, and with every default filled in. */
export type ResolvedSettings = z.output<typeof settingsSchema>;

/** Gives settings.ts its types. The settings are checked when they are used. */
export function defineSettings(settings: Settings): Settings {
  return settings;
}

/** Throws a UsageError that lists every mistake. */
export function resolveSettings(input: unknown): ResolvedSettings {
  if (input === undefined) throw new UsageError('The settings file must have `export default defineSettings({ … })`.');
  const result = settingsSchema.safeParse(input);
  const mistakes = result.success ? conflicts(result.data) : describeMistakes(result.error, input);
  if (result.success && mistakes.length === 0) return result.data;
  throw new UsageError(['The settings have mistakes:', ...mistakes].join('\n  '));
}

function conflicts({ cookieSameSite, cookieSecure, ingress, monitoring, networkPolicies }: ResolvedSettings): string[] {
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
  ].filter((mistake) => typeof mistake === 'string');
}
