import { OURS } from '../../charts/kubernetes/names';
import { openCluster, type ClusterOptions, type Resource } from './cluster';
import { findIdentity } from './deployments';
import type { Terminal } from './terminal';

const WORKLOADS = 'deployments,replicasets,statefulsets,cronjobs,pods';

/** Deletes the ConfigMaps that are named after their contents, and that no workload or kept revision names. */
export async function prune(options: ClusterOptions, { say, confirm }: Terminal): Promise<void> {
  const cluster = await openCluster(options);
  await findIdentity(cluster);
  const configMaps = await cluster.list<Resource & { immutable?: boolean }>('configmaps', OURS);
  const workloads = JSON.stringify(await cluster.list(WORKLOADS));
  const unused = configMaps.flatMap(({ immutable, metadata: { name } }) =>
    immutable && !workloads.includes(`"${name}"`) ? name : [],
  );
  if (unused.length === 0) {
    say(`Every ConfigMap of ours is in use in ${cluster.where}.`);
    return;
  }

  say(`No kept revision uses these ConfigMaps in ${cluster.where}:`);
  for (const name of unused) say(`  ${name}`);
  await confirm('Delete them?');
  await cluster.kubectl(['delete', 'configmaps', '--ignore-not-found', ...unused]);
  say(`Deleted ${unused.length}.`);
}
