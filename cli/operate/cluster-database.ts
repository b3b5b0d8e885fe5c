import { CLOUD_NATIVE_PG, DATABASE_NAME, POSTGRES, SECRETS } from '../../charts/kubernetes/names';
import { UsageError } from '../../common/settings';
import type { Shell } from './archive';
import type { Cluster } from './cluster';
import { variableOf, type Deployment } from './deployments';
import { openSecret } from './secret';

export type ClusterDatabase = { kind: 'external' } | { kind: 'bundled' | 'cloudNativePg'; shell: Shell };

/** The one that identity uses: during a move, there are two. */
export async function databaseOf(cluster: Cluster, identity: Deployment): Promise<ClusterDatabase> {
  const shellIn = (pod: string, container: string, login: string[]): Shell => {
    const inside = ['env', `PGDATABASE=${DATABASE_NAME}`, ...login];
    return (command, input) =>
      cluster.kubectl(['exec', '--stdin', pod, `--container=${container}`, '--', ...inside, ...command], input);
  };

  if (variableOf(identity, 'DATABASE_URL')?.valueFrom?.secretKeyRef?.name === CLOUD_NATIVE_PG.loginSecret) {
    const labels = { ...CLOUD_NATIVE_PG.podLabels, 'cnpg.io/instanceRole': 'primary' };
    const [primary] = await cluster.list('pods', labels);
    if (!primary) throw new UsageError(`The Cluster ${CLOUD_NATIVE_PG.cluster} has no primary in ${cluster.where}.`);
    // Its socket admits only the superuser, and what a restore makes must belong to identity.
    const login = ['PGUSER=postgres', `PGOPTIONS=--role=${DATABASE_NAME}`];
    return { kind: 'cloudNativePg', shell: shellIn(primary.metadata.name, 'postgres', login) };
  }

  const { DATABASE_URL = '' } = (await openSecret(cluster, SECRETS.DATABASE_URL)).values;
  const host = URL.parse(DATABASE_URL)?.hostname ?? '';
  if (host !== POSTGRES && !`${host}.`.startsWith(`${POSTGRES}.${cluster.namespace}.`)) return { kind: 'external' };
  return { kind: 'bundled', shell: shellIn(`${POSTGRES}-0`, POSTGRES, [`PGUSER=${DATABASE_NAME}`]) };
}
