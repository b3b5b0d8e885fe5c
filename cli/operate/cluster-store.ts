import { IDENTITY } from '../../charts/kubernetes/names';
import { UsageError } from '../../common/settings';
import { checkArchive, isArchive, restoreArchive } from './archive';
import type { Cluster } from './cluster';
import { databaseOf } from './cluster-database';
import { findIdentity, patchDeployment, settle } from './deployments';
import { acceptRetiredDataKeys } from './rotation/data';
import type { Store } from './store';
import type { Terminal } from './terminal';

/** On identity's Deployment while it is stopped, so that a run after an interruption knows what to return to. */
const REPLICAS = 'techcup-gateway/replicas-before-restore';

const EXTERNAL = `The database is external, so back it up and restore it with its provider's tools, or with pg_dump and pg_restore.
After each restore, run: techcup restore --sessions-only`;

export async function clusterStore(cluster: Cluster): Promise<Store> {
  const database = await databaseOf(cluster, await findIdentity(cluster));
  if (database.kind === 'external') throw new UsageError(EXTERNAL);
  const { kind, shell } = database;
  return {
    where: `the ${kind} database in ${cluster.where}`,
    extension: 'dump',
    dump: () => shell(['pg_dump', '--format=custom']),
    async check(backup) {
      if (isArchive(backup)) return checkArchive(shell, backup);
      throw new UsageError('This is not a dump in the custom format of pg_dump. A local backup needs --local.');
    },
    restore: (backup, terminal) =>
      whileIdentityIsStopped(cluster, terminal, async () => {
        terminal.say('Restoring, and ending every session…');
        await restoreArchive(shell, backup);
        await acceptRetiredDataKeys(cluster, terminal);
      }),
  };
}

async function whileIdentityIsStopped(cluster: Cluster, { say }: Terminal, work: () => Promise<void>): Promise<void> {
  const { metadata, spec } = await findIdentity(cluster);
  const usual = metadata.annotations?.[REPLICAS] ?? String(spec.replicas);
  const scale = async (replicas: number, note: string | null) => {
    await patchDeployment(cluster, IDENTITY, { metadata: { annotations: { [REPLICAS]: note } }, spec: { replicas } });
    await settle(cluster, IDENTITY);
  };
  say('Stopping identity. If this command is interrupted, identity stays stopped until you run it again…');
  try {
    await scale(0, usual);
    await work();
  } finally {
    say(`Returning identity to ${usual} replicas…`);
    await scale(Number(usual), null);
  }
}
