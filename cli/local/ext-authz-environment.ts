import { createSecretKey } from 'node:crypto';
import { feedCredential } from '../../common/revocations';
import type { Environment } from '../../common/settings';

/** As in a cluster: nothing that opens the database or its keys, and under RS256 nothing that signs. */
export function extAuthzEnvironment(environment: Environment): Environment {
  const own = { ...environment, DATABASE_URL: undefined, DATA_KEY: undefined, DATA_EXTRA_KEYS: undefined };
  if (environment.JWT_ALGORITHM?.trim() !== 'RS256') return own;
  const FEED_CREDENTIAL = feedCredential(createSecretKey(environment.JWT_SECRET ?? '', 'utf8'));
  return { ...own, FEED_CREDENTIAL, JWT_SECRET: undefined, JWT_EXTRA_SECRETS: undefined };
}
