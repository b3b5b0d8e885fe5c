import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import type { Environment } from '../../common/settings';

/** Adds the settings of the folder's .env, if it has one. The real environment wins. */
export function withDotenv(environment: Environment, cwd: string): Environment {
  const file = join(cwd, '.env');
  return existsSync(file) ? { ...parseEnv(readFileSync(file, 'utf8')), ...environment } : environment;
}
