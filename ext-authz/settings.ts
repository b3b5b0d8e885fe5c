import { z } from 'zod';
import { origin, port, serviceSettings } from '../common/settings';

export const settingsSchema = z.object({
  PORT: port.default(8090).describe('Where Envoy asks about tokens.'),
  ...serviceSettings,
  REVOCATION_FEED_URL: origin.describe('The base URL of identity’s operations port.'),
});
