import { RESTORE } from '../../charts/kubernetes/names';
import { UsageError } from '../../common/settings';
import type { Cluster, Resource } from './cluster';

interface CronJob extends Resource {
  spec: { jobTemplate: { spec: { template: { metadata: object; spec: { containers: object[] } } } } };
}

const READER = 'identity-postgres-dumps';
const FOLDER = '/backups';

/** Fetches a dump from the backup volume: the newest, unless one is named. */
export async function scheduledDump(cluster: Cluster, wanted?: string): Promise<{ name: string; backup: Buffer }> {
  const cronJob = await cluster.find<CronJob>(`cronjob/${RESTORE}`);
  if (!cronJob) throw new UsageError(`There are no scheduled backups in ${cluster.where}: \`database.backup\` is off.`);

  // The restore job's pod, which has the volume, with nothing to do.
  const { metadata, spec } = cronJob.spec.jobTemplate.spec.template;
  const containers = spec.containers.map((container) => ({ ...container, command: ['sleep', '3600'] }));
  const idle = { ...spec, containers, restartPolicy: 'Never', terminationGracePeriodSeconds: 0 };
  const pod = { apiVersion: 'v1', kind: 'Pod', metadata: { ...metadata, name: READER }, spec: idle };
  const remove = () => cluster.kubectl(['delete', `pod/${READER}`, '--ignore-not-found']);
  const inside = (...command: string[]) => cluster.kubectl(['exec', READER, '--', ...command]);

  await remove();
  try {
    await cluster.kubectl(['create', '--filename=-'], JSON.stringify(pod));
    await cluster.kubectl(['wait', '--for=condition=Ready', `pod/${READER}`, '--timeout=5m']);
    const names: string[] = String(await inside('ls', FOLDER)).match(/^\S+\.dump$/gm) ?? [];
    const name = wanted ?? names.at(-1) ?? 'dump';
    if (names.includes(name)) return { name, backup: await inside('cat', `${FOLDER}/${name}`) };
    throw new UsageError(`There is no ${name}. The volume holds: ${names.join(', ') || 'nothing'}`);
  } finally {
    await remove();
  }
}
