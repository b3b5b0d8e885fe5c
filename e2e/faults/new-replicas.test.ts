import { once } from 'node:events';
import { createServer } from 'node:net';
import { LIMITS } from '../../charts/envoy/limits';
import { eventually } from '../support/http';
import { startSibling } from '../support/sibling';
import { tokenFor, useSystem } from '../support/stack';

Object.assign(LIMITS, { upstreamConnectionMs: 500 });

// As a Kubernetes Service does, it hands each new connection to the next replica.
const replicas = [];
let connections = 0;
const service = createServer((socket) => replicas[connections++ % replicas.length].server.emit('connection', socket));

const system = useSystem(async () => {
  await once(service.listen(0, '127.0.0.1'), 'listening');
  return { environment: { COMPETITION_SERVICE_URL: `http://127.0.0.1:${service.address().port}` } };
});
afterAll(() => {
  service.close();
  replicas.forEach((replica) => replica.stop());
});

async function addReplica() {
  const replica = await startSibling('competition');
  replica.behaviour = (_, response) => setTimeout(() => response.end(), 50);
  replicas.push(replica);
  return replica;
}

test('new replicas get a share of the requests that keep every connection busy, and none fails', async () => {
  const old = await addReplica();
  const [token, statuses] = [tokenFor(), new Set()];
  let running = true;
  const clients = Array.from({ length: 8 }, async () => {
    while (running) statuses.add((await system.post('/api/competition', { token })).status);
  });
  try {
    await eventually(() => expect(old.received.length).toBeGreaterThan(100));
    const added = [await addReplica(), await addReplica()];
    const opened = connections;
    // Eight clients never need this many at once, so the old ones have been replaced.
    await eventually(() => expect(connections).toBeGreaterThan(opened + 24));
    for (const { received } of added) expect(received.length).toBeGreaterThan(8);
  } finally {
    running = false;
    await Promise.all(clients);
  }
  expect([...statuses]).toEqual([200]);
});
