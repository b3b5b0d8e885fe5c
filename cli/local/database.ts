import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError, type Environment } from '../../common/settings';
import type { Child } from './child';
import { dataFolder, localSecrets, type Place } from './data-folder';
import { runningPostgresUrl, startPostgres } from './postgres';

export interface LocalDatabase {
  url: string;
  /** Undefined when someone else runs it. */
  process?: Child;
  stop(): Promise<void>;
}

const directoryOf = (place: Place) => join(dataFolder(place), 'postgres');

/** DATABASE_URL, else the embedded PostgreSQL in the data folder, which is started unless a stack runs it already. */
export async function openDatabase(place: Place): Promise<LocalDatabase> {
  const given = place.environment.DATABASE_URL?.trim();
  if (given) return { url: given, stop: () => Promise.resolve() };
  const options = { directory: directoryOf(place), password: localSecrets(place).POSTGRES_PASSWORD };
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
export async function withLocalDatabase<Result>(place: Place, use: (url: string) => Promise<Result>): Promise<Result> {
  if (!place.environment.DATABASE_URL && !existsSync(directoryOf(place))) {
    throw new UsageError(`DATABASE_URL is required: there is no local database in ${dataFolder(place)}.`);
  }
  const database = await openDatabase(place);
  try {
    return await use(database.url);
  } finally {
    await database.stop();
  }
}
