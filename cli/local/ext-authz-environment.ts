import type { Environment } from '../../common/settings';
import { feedCredentialOf } from '../deploy/secret-values';

/** As in a cluster: nothing that opens the database or its keys, and under RS256 nothing that signs. */
export function extAuthzEnvironment(environment: Environment): Environment {
  const own = { ...environment, DATABASE_URL: undefined, DATA_KEY: undefined, DATA_EXTRA_KEYS: undefined };
  if (environment.JWT_ALGORITHM?.trim() !== 'RS256') return own;
  const FEED_CREDENTIAL = feedCredentialOf(environment.JWT_SECRET ?? '');
  return { ...own, FEED_CREDENTIAL, JWT_SECRET: undefined, JWT_EXTRA_SECRETS: undefined };
}
