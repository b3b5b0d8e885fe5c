import { SECRETS } from '../../../charts/kubernetes/names';
import type { Cluster } from '../cluster';
import { inIdentity } from '../deployments';
import { openSecret } from '../secret';
import type { Terminal } from '../terminal';
import { inThreeSteps, listed, listIn, type Plan } from './plan';

/** No pod reads these. They are kept because earlier backups hold what they encrypted. */
const RETIRED = 'RETIRED_DATA_KEYS';

export const dataPlan: Plan = (situation) => {
  const { cluster, terminal, values, old, fresh } = situation;
  if (old === undefined) return [{ title: 'Make the first one', values: { DATA_KEY: fresh } }];
  const { others, accept, use } = inThreeSteps(situation, { main: 'DATA_KEY', extra: 'DATA_EXTRA_KEYS' });
  const retire = {
    title: `Encrypt everything again, and move the old one to ${RETIRED}, for earlier backups`,
    prepare: async () => terminal.say(`  ${await inIdentity(cluster, ['keys', 'reseal'])}`),
    values: { DATA_EXTRA_KEYS: undefined, [RETIRED]: listed([old, ...others, ...listIn(values[RETIRED])]) },
  };
  return [accept, use, retire];
};

/** For after a restore, and before identity starts. */
export async function acceptRetiredDataKeys(cluster: Cluster, { say }: Terminal): Promise<void> {
  const secret = await openSecret(cluster, SECRETS.DATA_KEY);
  const { DATA_EXTRA_KEYS, [RETIRED]: retired } = secret.values;
  if (!retired) return;
  say('Accepting the retired data keys again, which the backup may need. `techcup secrets rotate data` retires them.');
  await secret.write({
    DATA_EXTRA_KEYS: listed([...listIn(DATA_EXTRA_KEYS), ...listIn(retired)]),
    [RETIRED]: undefined,
  });
}
