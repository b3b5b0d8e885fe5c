import { randomBytes } from 'node:crypto';
import { eventually } from '../support/http';
import { ingress, register } from './support/client';
import { DEPLOYMENTS, get, kubectl, podsOf, restart, scale, settled } from './support/kubectl';
import { deploy } from './support/project';
import { failuresDuring } from './support/traffic';

const statusOf = async (path) => (await ingress.get(path)).status;

async function undo() {
  await kubectl(['rollout', 'undo', 'deployment/gateway']);
  await settled('gateway');
}

test.each(DEPLOYMENTS)('no request fails while %s restarts', async (name) => {
  expect(await failuresDuring(() => restart(name))).toEqual([]);
});

test('no request fails while all three scale down and up', async () => {
  const resize = (replicas) =>
    DEPLOYMENTS.map((name) => scale(`deployment/${name}`, replicas).then(() => settled(name)));
  const failures = await failuresDuring(async () => {
    await Promise.all(resize(1));
    await Promise.all(resize(2));
  });
  expect(failures).toEqual([]);
});

test('no request fails while a route is added, and rollout undo takes it away again', async () => {
  const failures = await failuresDuring(async () => {
    await deploy({ publicPaths: ['/news'] });
    await settled('gateway');
    expect(await statusOf('/news')).toBe(200);
    await undo();
    expect(await statusOf('/news')).toBe(404);
  });
  expect(failures).toEqual([]);
  await deploy();
});

test('a table of 1,000 routes is applied and served', async () => {
  await deploy({ publicPaths: Array.from({ length: 1000 }, (_, n) => `/news/${n}/**`) });
  await settled('gateway');
  expect(await statusOf('/news/999/today')).toBe(200);
  await deploy();
  await settled('gateway');
});

test('a config that Envoy refuses takes no serving pod down', async () => {
  const serving = async () =>
    (await podsOf('gateway'))
      .filter(({ status }) => status.containerStatuses?.[0].ready)
      .map(({ metadata }) => metadata.name);
  const before = await serving();
  const failures = await failuresDuring(async () => {
    await kubectl(['create', 'configmap', 'broken', '--from-literal=envoy.yaml=static_resources: { listeners: 7 }']);
    const volumes = [{ name: 'gateway-config', configMap: { name: 'broken' } }];
    await kubectl([
      'patch',
      'deployment/gateway',
      '--patch',
      JSON.stringify({ spec: { template: { spec: { volumes } } } }),
    ]);
    await eventually(async () => {
      const restarts = (await podsOf('gateway')).map(({ status }) => status.containerStatuses?.[0].restartCount);
      expect(restarts.some((count) => count >= 2)).toBe(true);
    }, 120_000);
    expect(await serving()).toEqual(before);
    await undo();
  });
  expect(failures).toEqual([]);
  expect(await serving()).toEqual(before);
});

test('no request fails while the signing key and the internal secret are changed in steps', async () => {
  const read = async (secret, key) => atob((await get(`secret/${secret}`)).data[key]);
  const old = {
    jwt: await read('techcup-jwt', 'JWT_SECRET'),
    internal: await read('techcup-internal', 'INTERNAL_SECRET'),
  };
  const next = { jwt: randomBytes(32).toString('hex'), internal: randomBytes(32).toString('hex') };
  const write = (secret, stringData) =>
    kubectl(['patch', `secret/${secret}`, '--patch', JSON.stringify({ stringData })]);
  async function step(inUse, extra) {
    await write('techcup-jwt', { JWT_SECRET: inUse.jwt, JWT_EXTRA_SECRETS: extra.jwt });
    await write('techcup-internal', { INTERNAL_SECRET: inUse.internal, INTERNAL_EXTRA_SECRETS: extra.internal });
    await restart(...DEPLOYMENTS);
  }

  const { token } = await register();
  const failures = await failuresDuring(async () => {
    await step(old, next);
    await step(next, old);
    expect((await ingress.get('/api/tournaments', { token })).status).toBe(200);
    await step(next, { jwt: '', internal: '' });
  });
  expect(failures).toEqual([]);
  expect((await ingress.get('/api/tournaments', { token })).status).toBe(401);
});
