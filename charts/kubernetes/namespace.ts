import { JsonPatch } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { OURS } from './names';
import { patch } from './pods';
import type { System } from './system';

export function addNamespace(scope: Construct, { settings }: System): void {
  if (!settings.createNamespace) return;
  const labels = {
    ...OURS,
    'pod-security.kubernetes.io/enforce': settings.podSecurity,
    // Enforcing alone accepts a Deployment and then silently refuses its pods.
    'pod-security.kubernetes.io/warn': settings.podSecurity,
  };
  const namespace = new kplus.Namespace(scope, 'namespace', { metadata: { name: settings.namespace, labels } });
  patch(namespace, JsonPatch.remove('/metadata/namespace'));
}
