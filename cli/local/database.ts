import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError, type Environment } from '../../common/settings';
import type { Workspace } from '../workspace';
import type { Child } from './child';
import { dataFolder, localSecrets } from './data-folder';
import { runningPostgresUrl, startPostgres } from './postgres';

export interface LocalDatabase {
  url: string;
  /** Undefined when someone else runs it. */
  process?: Child;
  stop(): Promise<void>;
}

const directoryOf = (workspace: Workspace) => join(dataFolder(workspace), 'postgres');

/** DATABASE_URL, else the embedded PostgreSQL in the data folder, which is started unless a stack runs it already. */
export async function openDatabase(workspace: Workspace): Promise<LocalDatabase> {
  const given = workspace.environment.DATABASE_URL?.trim();
  if (given) return { url: given, stop: () => Promise.resolve() };
  const options = { directory: directoryOf(workspace), password: localSecrets(workspace).POSTGRES_PASSWORD };
  const url = await runningPostgresUrl(options);
  return url ? { url, stop: () => Promise.resolve() } : startPostgres(options);
}

/** The settings for the database that `openDatabase` gave. Those meant for another server must not reach the embedded one. */
export function pointedAt(url: string, environment: Environment): Environment {
  const embedded = !environment.DATABASE_URL?.trim();
  const kept = Object.entries(environment).filter(([name]) => !embedded || !/^(PG|DATABASE_CA)/.test(name));
  return { ...Object.fromEntries(kept), DATABASE_URL: url };
}

/** For commands that work on the local stack's data, whether or not the stack is running. */
export async function withLocalDatabase<Result>(
  workspace: Workspace,
  use: (url: string) => Promise<Result>,
): Promise<Result> {
  if (!workspace.environment.DATABASE_URL && !existsSync(directoryOf(workspace))) {
    throw new UsageError(`DATABASE_URL is required: there is no local database in ${dataFolder(workspace)}.`);
  }
  const database = await openDatabase(workspace);
  try {
    return await use(database.url);
  } finally {
    await database.stop();
  }
}
