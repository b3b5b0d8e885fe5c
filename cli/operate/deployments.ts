import { IDENTITY, labelsOf } from '../../charts/kubernetes/names';
import { UsageError } from '../../common/settings';
import type { Cluster, Resource } from './cluster';

interface Container {
  env?: { name: string; value?: string; valueFrom?: { secretKeyRef?: { name: string; key: string } } }[];
}

export interface Deployment extends Resource {
  spec: { replicas: number; template: { spec: { containers: Container[] } } };
}

const PATIENCE_SECONDS = 900;

export async function findIdentity(cluster: Cluster): Promise<Deployment> {
  const identity = await cluster.find<Deployment>(`deployment/${IDENTITY}`);
  if (identity) return identity;
  throw new UsageError(`TechCup is not deployed in ${cluster.where}. Name another with --namespace.`);
}

export const variablesOf = ({ spec }: Deployment) => spec.template.spec.containers.flatMap(({ env = [] }) => env);

export const variableOf = (deployment: Deployment, name: string) =>
  variablesOf(deployment).find((variable) => variable.name === name);

export async function patchDeployment(cluster: Cluster, name: string, patch: object): Promise<void> {
  await cluster.kubectl(['patch', `deployment/${name}`, '--type=merge', `--patch=${JSON.stringify(patch)}`]);
}

/** Waits until the rollout is over and the old pods have gone: one that is stopping still serves, with its old Secrets. */
export async function settle(cluster: Cluster, name: string): Promise<void> {
  await cluster.kubectl(['rollout', 'status', `deployment/${name}`, `--timeout=${PATIENCE_SECONDS}s`]);
  const pods = await cluster.list('pods', labelsOf(name));
  for (const { name: pod, deletionGracePeriodSeconds: grace } of pods.map(({ metadata }) => metadata)) {
    if (grace === undefined) continue;
    // A gateway pod with an open stream takes all of its grace period.
    await cluster.kubectl(['wait', '--for=delete', `pod/${pod}`, `--timeout=${grace + PATIENCE_SECONDS}s`]);
  }
}

/** Runs `techcup` where identity's settings, Secrets and way to the database are. */
export async function inIdentity(cluster: Cluster, args: string[]): Promise<string> {
  const exec = ['exec', `deployment/${IDENTITY}`, `--container=${IDENTITY}`];
  return String(await cluster.kubectl([...exec, '--', 'techcup', ...args])).trim();
}
