import { JsonPatch } from 'cdk8s';
import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { labelsOf, metadata } from './names';
import { patch } from './pods';

/** `ports` are by name. */
export function addService(scope: Construct, name: string, ports: Record<string, number>): kplus.Service {
  const service = new kplus.Service(scope, `${name}-service`, {
    metadata: metadata(name),
    ports: Object.entries(ports).map(([portName, port]) => ({ name: portName, port, targetPort: port })),
  });
  // A StatefulSet adds its hashed label to the selector by itself, so this replaces rather than selects.
  patch(service, JsonPatch.replace('/spec/selector', labelsOf(name)), JsonPatch.remove('/spec/externalIPs'));
  return service;
}
