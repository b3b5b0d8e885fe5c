import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { UsageError } from '../../common/settings';
import type { Workspace } from '../workspace';

/** Where the local stack keeps its database and its secrets. */
export const dataFolder = ({ environment, cwd }: Workspace): string => resolve(cwd, environment.DATA_DIR || '.techcup');

const random = (bytes: number) => randomBytes(bytes).toString('hex');

const secretsFile = z.object({
  JWT_SECRET: z.string(),
  INTERNAL_SECRET: z.string(),
  ADMIN_DEFAULT_PASSWORD: z.string(),
  POSTGRES_PASSWORD: z.string(),
  /** A folder from before there was one gets it on its next use. */
  DATA_KEY: z.string().optional(),
});

export type LocalSecrets = Record<keyof typeof secretsFile.shape, string>;

/** Makes them on first use. */
export function localSecrets(workspace: Workspace): LocalSecrets {
  const file = join(dataFolder(workspace), 'secrets.json');
  const kept = existsSync(file) ? readSecrets(file) : undefined;
  const secrets = {
    JWT_SECRET: random(32),
    INTERNAL_SECRET: random(32),
    ADMIN_DEFAULT_PASSWORD: random(12),
    POSTGRES_PASSWORD: random(16),
    ...kept,
    DATA_KEY: kept?.DATA_KEY ?? random(32),
  };
  if (kept?.DATA_KEY === undefined) {
    // A folder that was there before may hold files that git should see.
    const made = mkdirSync(dataFolder(workspace), { recursive: true, mode: 0o700 });
    if (made) writeFileSync(join(dataFolder(workspace), '.gitignore'), '*\n');
    writeFileSync(`${file}.new`, JSON.stringify(secrets, null, 2), { mode: 0o600 });
    renameSync(`${file}.new`, file);
  }
  return secrets;
}

function readSecrets(file: string) {
  try {
    return secretsFile.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    throw new UsageError(`${file} cannot be read. Repair it, or delete its folder to start again with no accounts.`);
  }
}
