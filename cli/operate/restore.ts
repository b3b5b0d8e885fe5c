import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../common/settings';
import { openDatabase } from '../local/database';
import { withDotenv } from '../project/dotenv';
import { openCluster, type ClusterOptions } from './cluster';
import { clusterStore } from './cluster-store';
import { withLocalStore } from './local-store';
import { scheduledDump } from './scheduled-dumps';
import type { Store } from './store';
import type { Terminal } from './terminal';

type Request = ClusterOptions & { file?: string; local?: boolean; scheduled?: boolean };

interface Source {
  name: string;
  backup: Buffer;
}

export async function restore(request: Request, terminal: Terminal): Promise<void> {
  if (request.local) {
    const source = readBackup(request);
    // A restore may follow the loss of the data folder, and this makes a database if there is none.
    await (await openDatabase({ ...request, environment: withDotenv(request.environment, request.cwd) })).stop();
    return withLocalStore(request, (store) => replace(store, source, terminal));
  }
  const cluster = await openCluster(request);
  const store = await clusterStore(cluster);
  if (request.scheduled) terminal.say('Reading the backup volume…');
  return replace(store, request.scheduled ? await scheduledDump(cluster, request.file) : readBackup(request), terminal);
}

function readBackup({ cwd, file = '' }: Request): Source {
  const name = resolve(cwd, file);
  try {
    return { name, backup: readFileSync(name) };
  } catch (error) {
    throw new UsageError(`${name} cannot be read: ${(error as Error).message}`);
  }
}

async function replace(store: Store, { name, backup }: Source, terminal: Terminal): Promise<void> {
  const { say, confirm } = terminal;
  const madeAt = await store.check(backup);
  say(`This replaces ${store.where} with ${name}, made at ${madeAt}.`);
  say('Every change since then is lost. Logins pause meanwhile, and everyone must log in again.');
  await confirm('Restore it?');
  await store.restore(backup, terminal);
  say('Restored. Every session, access token and link has ended, and no waiting mail will be sent.');
  say('Passwords, second factors, roles and statuses are those of the backup: repeat any change that must hold.');
}
