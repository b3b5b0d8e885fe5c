import { setTimeout as sleep } from 'node:timers/promises';
import { ingress, register } from './support/client';
import { inPod, podsOf, scale, settled } from './support/kubectl';

/** Runs in the pod. */
async function profilesServed() {
  const metrics = await (await fetch('http://localhost:9090/metrics')).text();
  const counts = metrics.match(/(?<=^techcup_http_request_duration_seconds_count\{operation="me".* )\d+$/gm) ?? [];
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

async function resize(replicas) {
  await scale('deployment/identity', replicas);
  await settled('identity');
}

afterAll(() => resize(2));

test('new replicas take their share from connections that are never idle', async () => {
  await resize(1);
  const { token } = await register();
  const statuses = new Set();
  let busy = true;
  const clients = Array.from({ length: 24 }, async () => {
    while (busy) statuses.add((await ingress.get('/api/identity/me', { token })).status);
  });

  try {
    await resize(3);
    const names = (await podsOf('identity')).map(({ metadata }) => metadata.name);
    const counts = () => Promise.all(names.map((name) => inPod(name, profilesServed)));
    await sleep(10_000);
    const before = await counts();
    await sleep(15_000);
    const served = (await counts()).map((count, index) => count - before[index]);
    process.stderr.write(`The three replicas served ${served.join(', ')} requests.\n`);
    expect(Math.min(...served)).toBeGreaterThan(Math.max(...served) / 4);
  } finally {
    busy = false;
    await Promise.all(clients);
  }
  expect([...statuses]).toEqual([200]);
});
