import { apply, DEPLOYMENTS, inPod, kubectl, podsOf } from './support/kubectl';
import { currentRun } from './support/run';

const LISTENERS = {
  gateway: [8080, 9090, 9901],
  'ext-authz': [8090, 9090],
  identity: [8081, 9090],
  'identity-postgres': [5432],
  users: [8082],
};

/** Runs in the pod. */
async function openPorts(targets) {
  const opens = ({ host, port }) =>
    new Promise((resolve) => {
      const socket = process.getBuiltinModule('net').connect({ host, port, timeout: 3000 });
      const finish = (open) => () => resolve(Boolean(socket.destroy()) && open);
      socket.on('connect', finish(true)).on('timeout', finish(false)).on('error', finish(false));
    });
  const open = await Promise.all(targets.map(opens));
  return targets.filter((_, index) => open[index]).map(({ name, port }) => `${name}:${port}`);
}

async function reachableFrom(pod) {
  const targets = [];
  for (const [name, ports] of Object.entries(LISTENERS)) {
    // A pod can always reach itself.
    if (pod.endsWith(`/${name}`)) continue;
    const host = name === 'users' ? name : (await podsOf(name))[0].status.podIP;
    targets.push(...ports.map((port) => ({ name, host, port })));
  }
  return inPod(pod, openPorts, targets);
}

test.each([
  ["a stranger's pod", 'stranger', []],
  ['a sibling that the settings admit', 'caller', ['identity:8081']],
  ['the metrics scraper', 'scraper', ['gateway:9090', 'ext-authz:9090', 'identity:9090']],
  ['ext-authz', 'deployment/ext-authz', ['identity:9090']],
  ['identity', 'deployment/identity', ['identity-postgres:5432']],
])('%s reaches the gateway, the siblings and no more than it needs', async (_, pod, needed) => {
  expect(await reachableFrom(pod)).toEqual(['gateway:8080', ...needed, 'users:8082']);
});

test("the scraper gets neither the revocations nor Envoy's admin pages on the metrics port", async () => {
  const [{ status }] = await podsOf('gateway');
  const statuses = async ({ host }) => {
    const envoy = host.includes(':') ? `[${host}]` : host;
    const urls = ['http://identity:9090/revocations', `http://${envoy}:9090/config_dump`];
    return Promise.all(urls.map(async (url) => (await fetch(url)).status));
  };
  expect(await inPod('scraper', statuses, { host: status.podIP })).toEqual([401, 404]);
});

test('the namespace refuses a pod that is not restricted', async () => {
  const spec = { containers: [{ name: 'loose', image: currentRun().image }] };
  const loose = apply([{ apiVersion: 'v1', kind: 'Pod', metadata: { name: 'loose' }, spec }]);
  await expect(loose).rejects.toThrow('violates PodSecurity "restricted');
});

test.each([...DEPLOYMENTS, 'identity-postgres'])(
  '%s has a read-only root and no service account token',
  async (name) => {
    const [{ metadata }] = await podsOf(name);
    const mounts = await kubectl(['exec', metadata.name, '--', 'cat', '/proc/mounts']);
    expect(mounts).toMatch(/^\S+ \/ \S+ ro\b/m);
    expect(mounts).not.toContain('serviceaccount');
  },
);
