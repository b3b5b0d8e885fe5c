import { setTimeout as sleep } from 'node:timers/promises';
import { SECRETS } from '../../../charts/kubernetes/names';
import { settingsSchema } from '../../../identity/settings';
import { feedCredentialOf } from '../../deploy/secret-values';
import { inIdentity, variableOf } from '../deployments';
import { FRESH_KEY, inThreeSteps, type Plan, type Situation } from './plan';

// The two secrets that siblings may hold too.

const READY = '  Are the siblings ready? If not, run this command again when they are.';

export const internalPlan: Plan = (situation) => {
  const { accept, use, drop } = inThreeSteps(situation, { main: 'INTERNAL_SECRET', extra: 'INTERNAL_EXTRA_SECRETS' });
  const { say, confirm } = situation.terminal;
  function waitForCallers(): Promise<void> {
    say('  A sibling that calls identity directly must now send the new one.');
    return confirm(READY);
  }
  return [
    accept,
    { ...use, prepare: () => waitForSiblings(situation, SECRETS.INTERNAL_SECRET, 'checks it') },
    { ...drop, prepare: waitForCallers },
  ];
};

export const jwtPlan: Plan = (situation) => {
  const { cluster, identity, terminal, fresh, leaked } = situation;
  const steps = inThreeSteps(situation, { main: 'JWT_SECRET', extra: 'JWT_EXTRA_SECRETS' });
  const use = { ...steps.use, values: { ...steps.use.values, FEED_CREDENTIAL: feedCredentialOf(fresh) } };

  if (variableOf(identity, 'JWT_ALGORITHM')?.value === 'RS256') {
    const command = ['keys', 'rotate', ...(leaked ? ['--leaked'] : [])];
    const prepare = async () => terminal.say(`  ${await inIdentity(cluster, command)}`);
    return [{ title: 'Replace the key pair that signs tokens', prepare }, steps.accept, use, steps.drop];
  }
  return [
    steps.accept,
    { ...use, prepare: () => waitForSiblings(situation, SECRETS.JWT_SECRET, 'verifies tokens itself') },
    { ...steps.drop, prepare: (lastSignedAt) => waitForOldTokens(situation, lastSignedAt) },
  ];
};

function waitForSiblings({ cluster, terminal }: Situation, secret: string, which: string): Promise<void> {
  const template = `{{.data.${FRESH_KEY} | base64decode}}`;
  terminal.say(`  A sibling that ${which} must now accept the new one beside the old one. This prints it:`);
  terminal.say(`    kubectl -n ${cluster.namespace} get secret ${secret} -o "go-template=${template}"`);
  return terminal.confirm(READY);
}

async function waitForOldTokens({ identity, terminal, leaked }: Situation, lastSignedAt: number): Promise<void> {
  const until = lastSignedAt + settingsSchema.shape.JWT_EXPIRATION.parse(variableOf(identity, 'JWT_EXPIRATION')?.value);
  if (leaked || Date.now() >= until) return;
  terminal.say(`  Waiting until ${new Date(until).toLocaleString()}, when the old key's last token expires…`);
  while (Date.now() < until) await sleep(1000);
}
