import { createSecretKey } from 'node:crypto';
import { feedCredential } from '../../common/revocations';

/** A list as one variable. A secret may hold a comma, or a space at either end. */
export const joined = (list: string[]): string =>
  list.some((item) => /[,\s]/.test(item)) ? JSON.stringify(list) : list.join();

/** What ext-authz holds in place of that secret under RS256. */
export const feedCredentialOf = (jwtSecret: string): string => feedCredential(createSecretKey(jwtSecret, 'utf8'));
