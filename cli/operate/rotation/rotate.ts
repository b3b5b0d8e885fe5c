import { randomBytes } from 'node:crypto';
import { OURS, SECRETS } from '../../../charts/kubernetes/names';
import { UsageError } from '../../../common/settings';
import { openCluster, type Cluster, type ClusterOptions } from '../cluster';
import { findIdentity, patchDeployment, settle, variableOf, variablesOf, type Deployment } from '../deployments';
import { openSecret, type Secret } from '../secret';
import type { Terminal } from '../terminal';
import { dataPlan } from './data';
import { databasePlan } from './database';
import { FRESH_KEY, type Step } from './plan';
import { internalPlan, jwtPlan } from './shared-secrets';

const ROTATIONS = {
  jwt: { variable: 'JWT_SECRET', plan: jwtPlan },
  internal: { variable: 'INTERNAL_SECRET', plan: internalPlan },
  data: { variable: 'DATA_KEY', plan: dataPlan },
  database: { variable: 'DATABASE_URL', plan: databasePlan },
} as const;

export type Rotatable = keyof typeof ROTATIONS;

// A rotation's whole state is in its Secret, and is written together with each step's values. So any machine can take
// it up at any point.
const OLD_KEY = 'ROTATION_OLD';
const PROGRESS_KEY = 'ROTATION_PROGRESS';

interface Progress {
  /** How many steps have written their values. */
  written: number;
  writtenAt: number;
  /** When the pods of the last of them were in place. */
  endedAt?: number;
}

export async function rotate(request: ClusterOptions & { what: Rotatable; leaked?: boolean }, terminal: Terminal) {
  const { say, confirm } = terminal;
  const { variable, plan } = ROTATIONS[request.what];
  const cluster = await openCluster(request);
  const identity = await findIdentity(cluster);
  const secret = await openSecret(cluster, SECRETS[variable]);
  const { values } = secret;
  const resumed = values[PROGRESS_KEY];
  const old = (resumed ? values[OLD_KEY] : values[variable]) || undefined;
  const fresh = values[FRESH_KEY] ?? randomBytes(32).toString('hex');
  const steps = await plan({ cluster, terminal, identity, values, old, fresh, leaked: request.leaked ?? false });
  refuseUnlessOurs(secret, { identity, variable });

  let progress: Progress = resumed ? (JSON.parse(resumed) as Progress) : { written: 0, writtenAt: 0, endedAt: 0 };
  const record = (next: Progress, changes?: Step['values']) => {
    progress = next;
    return secret.write({ ...changes, [FRESH_KEY]: fresh, [OLD_KEY]: old, [PROGRESS_KEY]: JSON.stringify(next) });
  };
  const done = progress.endedAt === undefined ? progress.written - 1 : progress.written;

  say(`This changes ${variable} of the Secret ${secret.name}, in ${cluster.where}:`);
  for (const [index, { title }] of steps.entries()) say(`  ${index + 1}. ${title}${index < done ? ' (done)' : ''}`);
  say('Pods are replaced as in any rollout. If this command is interrupted, run it again: it goes on from there.');
  await confirm(resumed ? 'Go on?' : 'Begin?');

  for (const [index, step] of steps.entries()) {
    if (index < done) continue;
    say(`Step ${index + 1} of ${steps.length}: ${step.title}`);
    if (progress.endedAt !== undefined) {
      await step.prepare?.(progress.endedAt);
      await record({ written: index + 1, writtenAt: Date.now() }, step.values);
    }
    const mark = `step ${index + 1}, at ${new Date(progress.writtenAt).toISOString()}`;
    const change = { secret: secret.name, keys: Object.keys(step.values ?? {}), mark };
    await replaceReaders(cluster, change, terminal);
    await record({ ...progress, endedAt: Date.now() });
  }
  await secret.write({ [FRESH_KEY]: undefined, [OLD_KEY]: undefined, [PROGRESS_KEY]: undefined });
  say(`Done. If you keep a copy of the Secret ${secret.name}, renew it.`);
}

function refuseUnlessOurs(secret: Secret, { identity, variable }: { identity: Deployment; variable: string }): void {
  if (secret.owner) {
    throw new UsageError(
      `${secret.owner} writes the Secret ${secret.name}, and would undo this. Take the steps of docs/operate.md there.`,
    );
  }
  if (variableOf(identity, variable)?.valueFrom?.secretKeyRef?.name !== secret.name) {
    throw new UsageError(
      `Identity does not read ${variable} from ${secret.name}. Apply this release's manifests first.`,
    );
  }
}

async function replaceReaders(
  cluster: Cluster,
  change: { secret: string; keys: string[]; mark: string },
  { say }: Terminal,
) {
  const readers = (await cluster.list<Deployment>('deployments')).filter((deployment) =>
    variablesOf(deployment).some(({ valueFrom }) => {
      const source = valueFrom?.secretKeyRef;
      return source?.name === change.secret && change.keys.includes(source.key);
    }),
  );
  const ours: string[] = [];
  for (const { name, labels } of readers.map(({ metadata }) => metadata)) {
    if (Object.entries(OURS).every(([label, value]) => labels?.[label] === value)) ours.push(name);
    else say(`  The Deployment ${name} reads this too, and is not ours: restart it yourself.`);
  }
  if (ours.length === 0) return;

  say(`  Replacing the pods of ${ours.join(' and ')}…`);
  // The same annotation on a second run, which then only waits.
  const annotations = { [`techcup-gateway/${change.secret}-rotation`]: change.mark };
  for (const name of ours) await patchDeployment(cluster, name, { spec: { template: { metadata: { annotations } } } });
  for (const name of ours) await settle(cluster, name);
}
