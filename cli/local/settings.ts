import { z } from 'zod';
import { flag, integer, internalSecret, listOf, origin, port, serviceSettings } from '../../common/settings';

/** What the local stack reads itself. Identity and ext-authz get the whole environment, and check their own. */
export const localSettingsSchema = z.object({
  PORT: port.default(8080).describe('The gateway’s port, on loopback.'),
  FRONTEND_URL: listOf(origin).optional().describe('Overrides `origins` of settings.ts.'),
  INTERNAL_SECRET: internalSecret.describe('Added to every proxied request. Made on first start.'),
  LOG_LEVEL: serviceSettings.LOG_LEVEL.describe('`warn` also limits Envoy’s access log to failures.'),
  OTEL_EXPORTER_OTLP_ENDPOINT: serviceSettings.OTEL_EXPORTER_OTLP_ENDPOINT,
  REMEMBER_DECISIONS: flag.optional().describe('Overrides `rememberDecisions` of settings.ts.'),
  GATEWAY_WORKERS: integer({ min: 1, max: 64 }).default(2).describe('Envoy’s worker threads.'),
});
