import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../common/settings';
import { openCluster, type ClusterOptions } from './cluster';
import { clusterStore } from './cluster-store';
import { withLocalStore } from './local-store';
import type { Store } from './store';
import type { Terminal } from './terminal';

type Request = ClusterOptions & { file?: string; local?: boolean };

export async function backUp(request: Request, terminal: Terminal): Promise<void> {
  if (request.local) return withLocalStore(request, (store) => copy(store, request, terminal));
  return copy(await clusterStore(await openCluster(request)), request, terminal);
}

async function copy(store: Store, { cwd, file }: Request, { say, confirm }: Terminal): Promise<void> {
  const now = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
  const path = resolve(cwd, file ?? `identity-${now}.${store.extension}`);
  say(`Backing up ${store.where} to ${path}.`);
  if (existsSync(path)) await confirm('That file exists. Replace it?');

  const backup = await store.dump();
  say(`Checking its ${Math.ceil(backup.length / 1024)} KiB…`);
  await store.check(backup);
  save(path, backup);
  say('Done. It holds personal data and password hashes, and none of the secrets: keep a copy of those too.');
}

// A backup gets its name only when it is whole.
function save(path: string, backup: Buffer): void {
  const draft = `${path}.partial`;
  try {
    rmSync(draft, { force: true });
    writeFileSync(draft, backup, { mode: 0o600, flush: true });
    renameSync(draft, path);
  } catch (error) {
    throw new UsageError(`${path} cannot be written: ${(error as Error).message}`);
  }
}
