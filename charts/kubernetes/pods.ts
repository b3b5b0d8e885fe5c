import { ApiObject, Duration, JsonPatch, Size } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import type { ResolvedSettings } from '../deployment/settings';
import { mebibytes, millicores, refuseLargeVariables } from '../deployment/values';
import type { Placement, Resources } from '../deployment/workloads';
import { labelsOf, metadata, SECRETS, type SecretVariable } from './names';

/** One kind of pod. */
export interface PodPlan {
  name: string;
  settings: ResolvedSettings;
  placement: Placement;
  /** The numeric user and group of its image. */
  user: number;
  container: kplus.ContainerProps;
  initContainer?: kplus.ContainerProps;
  /** How long it may take to stop. */
  graceSeconds: number;
}

/** The name of a pod's persistent volume, if it has one. */
export const CLAIM_VOLUME = 'data';

const PULL_POLICIES = {
  Always: kplus.ImagePullPolicy.ALWAYS,
  IfNotPresent: kplus.ImagePullPolicy.IF_NOT_PRESENT,
  Never: kplus.ImagePullPolicy.NEVER,
};

/** What a Deployment, a StatefulSet and a CronJob share. `finishPods` completes it. */
export function workloadProps(scope: Construct, plan: PodPlan): kplus.WorkloadProps {
  const { name, settings, placement, user, container, initContainer } = plan;
  const common = {
    imagePullPolicy: PULL_POLICIES[settings.imagePullPolicy],
    resources: containerResources(placement.resources),
  };
  const { imagePullSecret } = settings;
  return {
    metadata: metadata(name),
    podMetadata: { labels: labelsOf(name), annotations: placement.podAnnotations },
    // cdk8s-plus would select by a hash of the construct's path, which differs from one app to the next.
    select: false,
    containers: [{ name, ...common, ...container }],
    initContainers: initContainer && [{ ...common, ...initContainer }],
    securityContext: {
      user,
      group: user,
      fsGroup: user,
      fsGroupChangePolicy: kplus.FsGroupChangePolicy.ON_ROOT_MISMATCH,
    },
    // With the default of five, a full name is first tried in each search domain.
    dns: { options: [{ name: 'ndots', value: '2' }] },
    dockerRegistryAuth: imagePullSecret
      ? kplus.Secret.fromSecretName(scope, `${name}-registry`, imagePullSecret)
      : undefined,
    terminationGracePeriod: Duration.seconds(plan.graceSeconds),
  };
}

/** Adds what cdk8s-plus has no option for, and takes out what makes kubectl report a change at every apply. */
export function finishPods(workload: kplus.Workload, placement: Placement): void {
  const template = workload instanceof kplus.CronJob ? '/spec/jobTemplate/spec/template' : '/spec/template';
  const set = (path: string, value: unknown) => JsonPatch.add(`${template}/spec/${path}`, value);
  const unset = (path: string) => JsonPatch.remove(`${template}/spec/${path}`);
  const claim = workload.containers[0]?.mounts.findIndex(({ volume }) => volume.name === CLAIM_VOLUME) ?? -1;
  const { nodeSelector, tolerations } = placement;
  patch(
    workload,
    set('securityContext/seccompProfile', { type: 'RuntimeDefault' }),
    // They would put IDENTITY_PORT=tcp://… and the like into the environment.
    set('enableServiceLinks', false),
    ...(Object.keys(nodeSelector).length > 0 ? [set('nodeSelector', nodeSelector)] : []),
    ...(tolerations.length > 0 ? [set('tolerations', tolerationsOf(placement))] : []),
    JsonPatch.remove(`${template}/metadata/labels/${kplus.Pod.ADDRESS_LABEL.replace('/', '~1')}`),
    unset('hostNetwork'),
    ...(claim < 0 ? [] : [unset(`volumes/${claim}/persistentVolumeClaim/readOnly`)]),
  );

  const dropCapabilities = (list: 'containers' | 'initContainers') =>
    workload[list].map(({ securityContext }, index) =>
      set(`${list}/${index}/securityContext/capabilities`, { ...securityContext.capabilities, drop: ['ALL'] }),
    );
  // Validation is the last step before synthesis, so the restricted level admits a team's sidecars too.
  workload.node.addValidation({
    validate() {
      patch(workload, ...dropCapabilities('containers'), ...dropCapabilities('initContainers'));
      return [];
    },
  });
}

export const tolerationsOf = ({ tolerations }: Placement) =>
  tolerations.map((taint) => ({ ...taint, operator: taint.value ? 'Equal' : 'Exists' }));

export function patch(resource: Construct, ...patches: JsonPatch[]): void {
  ApiObject.of(resource).addJsonPatch(...patches);
}

function containerResources({ cpu, cpuLimit, memory, memoryLimit }: Resources): kplus.ContainerResources {
  const cores = (text: string) => kplus.Cpu.millis(millicores(text));
  return {
    cpu: { request: cores(cpu), limit: cpuLimit ? cores(cpuLimit) : undefined },
    memory: { request: size(memory), limit: size(memoryLimit) },
  };
}

export const size = (text: string): Size => Size.mebibytes(mebibytes(text));

export const selectorOf = (name: string) => kplus.LabelSelector.of({ labels: labelsOf(name) });

type Variables = Record<string, kplus.EnvValue>;

/** Leaves out the undefined ones. */
export function variables(values: Record<string, string | number | boolean | undefined>): Variables {
  const given = Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, String(value)] as const],
  );
  refuseLargeVariables(Object.fromEntries(given));
  // Kubernetes would put another variable, even a secret, in the place of $(NAME).
  return Object.fromEntries(
    given.map(([name, text]) => [name, kplus.EnvValue.fromValue(text.replaceAll('$', '$$$$'))]),
  );
}

/** A pod waits for a `required` one, and starts without an `optional` one. */
export interface SecretKeys {
  required: SecretVariable[];
  optional?: SecretVariable[];
}

export function secretVariables(scope: Construct, keys: SecretKeys): Variables {
  const reference = (key: SecretVariable, optional?: true) => {
    const secret = kplus.Secret.fromSecretName(scope, `${key}-${scope.node.children.length}`, SECRETS[key]);
    return [key, kplus.EnvValue.fromSecretValue({ secret, key }, { optional })] as const;
  };
  return Object.fromEntries([
    ...keys.required.map((key) => reference(key)),
    ...(keys.optional ?? []).map((key) => reference(key, true)),
  ]);
}
