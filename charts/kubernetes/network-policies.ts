import { JsonPatch } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import type { Pods } from '../deployment/schema';
import {
  BACKUP,
  CLOUD_NATIVE_PG,
  EXT_AUTHZ,
  GATEWAY,
  IDENTITY,
  labelsOf,
  metadata,
  NAME_LABEL,
  PORTS,
  POSTGRES,
  RESTORE,
} from './names';
import { patch } from './pods';
import type { System } from './system';

/** Each policy selects one of our workloads and limits only who may call it, so other pods are left as they were. */
export function addNetworkPolicies(scope: Construct, { settings }: System): void {
  const { enabled, metricsScrapers, identityCallers } = settings.networkPolicies;
  if (!enabled) return;
  const ours = (name: string): Pods => ({ labels: labelsOf(name) });

  const gateway = admit(scope, GATEWAY, { [PORTS.operations]: metricsScrapers });
  // No `from` means anyone. An address block would leave out pods and nodes under some network plug-ins.
  const anyone = { ports: [{ port: kplus.k8s.IntOrString.fromNumber(PORTS.gateway), protocol: 'TCP' }] };
  patch(
    gateway,
    metricsScrapers.length > 0 ? JsonPatch.add('/spec/ingress/0', anyone) : JsonPatch.add('/spec/ingress', [anyone]),
  );

  admit(scope, EXT_AUTHZ, { [PORTS.extAuthz]: [ours(GATEWAY)], [PORTS.operations]: metricsScrapers });
  admit(scope, IDENTITY, {
    [PORTS.identity]: [ours(GATEWAY), ...identityCallers],
    [PORTS.operations]: [ours(EXT_AUTHZ), ...metricsScrapers],
  });
  if (settings.database.kind === 'bundled') {
    const clients = settings.database.backup ? [IDENTITY, BACKUP, RESTORE] : [IDENTITY];
    admit(scope, POSTGRES, { [PORTS.postgres]: clients.map(ours) });
  }
  if (settings.database.kind === 'cloudNativePg') {
    const instances = { labels: CLOUD_NATIVE_PG.podLabels };
    const operator = { namespace: settings.database.operatorNamespace, labels: { [NAME_LABEL]: 'cloudnative-pg' } };
    const callers = {
      [PORTS.postgres]: [ours(IDENTITY), instances, operator],
      // A primary that cannot reach the others here takes itself to be cut off.
      [PORTS.cloudNativePgStatus]: [instances, operator],
      [PORTS.cloudNativePgMetrics]: metricsScrapers,
    };
    admit(scope, CLOUD_NATIVE_PG.cluster, callers, instances.labels);
  }
}

function admit(
  scope: Construct,
  name: string,
  callersByPort: Record<number, readonly Pods[]>,
  selected = labelsOf(name),
): kplus.NetworkPolicy {
  const policy = new kplus.NetworkPolicy(scope, `${name}-policy`, {
    metadata: metadata(name),
    selector: kplus.Pods.select(scope, `${name}-pods`, { labels: selected }),
    ingress: { default: kplus.NetworkPolicyTrafficDefault.DENY },
  });
  for (const [port, callers] of Object.entries(callersByPort)) {
    for (const [index, { labels, namespace }] of callers.entries()) {
      const id = `${port}-${index}`;
      const namespaces = namespace
        ? kplus.Namespaces.select(policy, `${id}-namespace`, { names: [namespace] })
        : undefined;
      const pods = kplus.Pods.select(policy, id, { labels, namespaces });
      policy.addIngressRule(pods, [kplus.NetworkPolicyPort.tcp(Number(port))]);
    }
  }
  return policy;
}
