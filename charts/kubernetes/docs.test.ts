import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resolveSettings } from '../deployment/settings';
import { settingsSchema } from '../deployment/schema';
import { alerts, backupAlert } from './alerts';
import { SECRETS } from './names';

const page = (name) => readFileSync(join(__dirname, '../../docs', name), 'utf8');
const missingFrom = (name, words) => words.filter((word) => !new RegExp(`[\`.]${word}[\`.]`).test(page(name)));

test('the page on deploying names every setting and every secret', () => {
  const { gateway, identity, database, ingress, networkPolicies, monitoring } = resolveSettings({});
  const optional = resolveSettings({
    gatewayApi: { parentRefs: [{ name: 'a' }] },
    database: { kind: 'cloudNativePg' },
  });
  const names = [
    optional.gatewayApi,
    optional.cors,
    optional.database,
    settingsSchema.shape,
    gateway,
    identity,
    database,
    ingress,
    networkPolicies,
    monitoring,
    SECRETS,
  ];
  expect(missingFrom('deploy.md', names.flatMap(Object.keys))).toEqual([]);
});

test('the page on monitoring explains every alert', () => {
  const names = [...alerts('techcup'), backupAlert('techcup', 'backup')].map(({ name }) => name);
  expect(missingFrom('monitoring.md', names)).toEqual([]);
});
