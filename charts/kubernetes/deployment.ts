import { Duration, JsonPatch } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { OPERATIONS_PATHS } from '../../common/operations';
import type { Placement, Replication } from '../deployment/workloads';
import { labelsOf, metadata, PORTS } from './names';
import { finishPods, patch, selectorOf, workloadProps, type PodPlan } from './pods';

export interface DeploymentPlan extends PodPlan {
  placement: Placement & Replication;
  port: number;
}

const DEFAULT_REPLICAS = 2;

/** A Deployment whose pods serve HTTP and answer probes on the operations port, with its budget and autoscaler. */
export function addDeployment(scope: Construct, plan: DeploymentPlan): void {
  const { name, placement, port } = plan;
  const { replicas = DEFAULT_REPLICAS, autoscaling } = placement;
  const ports = [
    { name: 'http', number: port },
    { name: 'operations', number: PORTS.operations },
  ];
  const deployment = new kplus.Deployment(scope, name, {
    ...workloadProps(scope, { ...plan, container: { ...plan.container, ports, ...probes() } }),
    replicas: autoscaling ? undefined : replicas,
    // An old pod goes only after its successor has stayed ready, so a release that cannot start replaces nothing.
    strategy: kplus.DeploymentStrategy.rollingUpdate({
      maxSurge: kplus.PercentOrAbsolute.percent(25),
      maxUnavailable: kplus.PercentOrAbsolute.absolute(0),
    }),
    minReady: Duration.seconds(5),
  });
  deployment.select(selectorOf(name));
  finishPods(deployment, placement);
  patch(deployment, JsonPatch.add('/spec/template/spec/topologySpreadConstraints', [spread(name)]));

  new kplus.k8s.KubePodDisruptionBudget(scope, `${name}-budget`, {
    metadata: metadata(name),
    spec: {
      selector: { matchLabels: labelsOf(name) },
      maxUnavailable: kplus.k8s.IntOrString.fromNumber(1),
      // Otherwise pods that cannot start would block a node's drain.
      unhealthyPodEvictionPolicy: 'AlwaysAllow',
    },
  });

  if (autoscaling) {
    new kplus.HorizontalPodAutoscaler(scope, `${name}-autoscaler`, {
      metadata: metadata(name),
      target: deployment,
      minReplicas: autoscaling.min,
      maxReplicas: autoscaling.max,
      metrics: [kplus.Metric.resourceCpu(kplus.MetricTarget.averageUtilization(autoscaling.cpuPercent))],
    });
  }
}

function probes(): Pick<kplus.ContainerProps, 'startup' | 'readiness' | 'liveness'> {
  const probe = (path: string, { every, failures }: { every: number; failures: number }) =>
    kplus.Probe.fromHttpGet(path, {
      port: PORTS.operations,
      periodSeconds: Duration.seconds(every),
      // A busy pod is slow before it is broken, and taking it out would only load the others.
      timeoutSeconds: Duration.seconds(5),
      failureThreshold: failures,
    });
  return {
    startup: probe(OPERATIONS_PATHS.live, { every: 2, failures: 60 }),
    readiness: probe(OPERATIONS_PATHS.ready, { every: 3, failures: 3 }),
    liveness: probe(OPERATIONS_PATHS.live, { every: 10, failures: 3 }),
  };
}

// A preference, so that one node is enough. Each revision counts alone, or a rollout could end on one node.
function spread(name: string): kplus.k8s.TopologySpreadConstraint {
  return {
    topologyKey: kplus.Topology.HOSTNAME.key,
    maxSkew: 1,
    whenUnsatisfiable: 'ScheduleAnyway',
    labelSelector: { matchLabels: labelsOf(name) },
    matchLabelKeys: ['pod-template-hash'],
  };
}
