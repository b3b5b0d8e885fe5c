import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { envoyBootstrap } from '../../charts/envoy/bootstrap';
import { gatewayOptions } from '../../charts/kubernetes/addresses';
import type { System } from '../../charts/kubernetes/system';
import { validateWithEnvoy } from '../local/envoy';

/** Has Envoy check the cluster's config. The CA files exist only in the pod, so one of this machine takes their place. */
export async function validateGateway(system: System, binary: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'techcup-synth-'));
  try {
    const caFile = join(folder, 'ca.pem');
    writeFileSync(caFile, rootCertificates.join('\n'));
    const options = gatewayOptions(system);
    const backends = Object.entries(options.backends).map(
      ([name, backend]) => [name, { ...backend, tls: backend.tls && { caFile } }] as const,
    );
    await validateWithEnvoy({
      binary,
      bootstrap: envoyBootstrap({ ...options, backends: Object.fromEntries(backends) }),
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
