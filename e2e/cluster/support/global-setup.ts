import { eventually } from '../../support/http';
import { ingress, logIn } from './client';
import teardown from './global-teardown';
import { allSettled, apply, execute, kubectl } from './kubectl';
import { addNeighbours } from './neighbours';
import { deploy, techcup } from './project';
import { planRun, shareRun } from './run';

export default async function setup() {
  const run = planRun((await execute('kubectl', ['config', 'current-context'])).trim());
  console.log(`\nTesting ${run.image} in the context "${run.context}", in the namespaces ${run.namespace}*.`);
  const crd = ['get', 'crd/clusters.postgresql.cnpg.io', '--ignore-not-found'];
  shareRun({ ...run, hasCloudNativePg: Boolean(await execute('kubectl', crd).catch(() => '')) });
  process.once('SIGINT', () => void teardown().finally(() => process.exit(130)));
  try {
    await install(run);
  } catch (error) {
    console.error(await kubectl(['get', 'pods']).catch(String));
    // Jest skips its teardown when the set-up fails.
    await teardown();
    throw error;
  }
}

async function install({ admin, previous, ingress: { cert, key } }) {
  await deploy(previous || {});
  const login = { ADMIN_EMAIL: admin.email, ADMIN_DEFAULT_PASSWORD: admin.password };
  const secrets = await techcup(['secrets'], login, previous?.root);
  await kubectl(['create', '--filename=-'], { input: secrets });
  const certificate = { type: 'kubernetes.io/tls', stringData: { 'tls.crt': cert, 'tls.key': key } };
  await apply([{ apiVersion: 'v1', kind: 'Secret', metadata: { name: 'techcup-tls' }, ...certificate }]);
  await addNeighbours();
  await allSettled();

  // The Ingress controller and the DNS caches take a moment more.
  await eventually(async () => {
    const { token } = await logIn(admin);
    for (const path of ['/api/users', '/api/teams', '/api/tournaments']) {
      const { status } = await ingress.get(path, { token });
      if (status !== 200) throw new Error(`${path} answers ${status} through the Ingress`);
    }
  }, 120_000);
}
