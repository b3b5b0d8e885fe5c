import { ApiObject } from 'cdk8s';
import type { Construct } from 'constructs';
import type { CloudNativePg } from '../deployment/database';
import type { ResolvedSettings } from '../deployment/settings';
import { CLOUD_NATIVE_PG, DATABASE_NAME, metadata } from './names';
import { tolerationsOf } from './pods';

/** For the CloudNativePG operator, 1.28 or later, which makes the pods, the Services, the login and the CA. */
export function addCloudNativePg(scope: Construct, settings: ResolvedSettings, database: CloudNativePg): void {
  const { cpu, cpuLimit, memory, memoryLimit } = database.resources;
  new ApiObject(scope, 'database-cluster', {
    apiVersion: 'postgresql.cnpg.io/v1',
    kind: 'Cluster',
    metadata: metadata(CLOUD_NATIVE_PG.cluster),
    spec: {
      instances: database.instances,
      imageName: database.image,
      imagePullPolicy: settings.imagePullPolicy,
      imagePullSecrets: settings.imagePullSecret && [{ name: settings.imagePullSecret }],
      // With the operator's default of C, lower() would leave Ñ as it is.
      bootstrap: { initdb: { database: DATABASE_NAME, owner: DATABASE_NAME, localeCType: 'C.UTF-8' } },
      postgresql: {
        // A commit waits for a standby, and only a standby that has every commit is promoted: no logout is undone.
        synchronous: { method: 'any', number: 1, dataDurability: 'required', failoverQuorum: true },
        pg_hba: ['hostnossl all all all reject'],
      },
      // A primary that is cut off would otherwise serve identity's open connections for three more minutes.
      smartShutdownTimeout: 0,
      primaryUpdateMethod: 'switchover',
      storage: { size: database.storage, storageClass: database.storageClass },
      resources: { requests: { cpu, memory }, limits: { cpu: cpuLimit, memory: memoryLimit } },
      affinity: {
        // Two instances on one node could hold the only copies of a commit.
        podAntiAffinityType: 'required',
        nodeSelector: database.nodeSelector,
        tolerations: tolerationsOf(database),
      },
      inheritedMetadata: { annotations: database.podAnnotations },
    },
  });
}
