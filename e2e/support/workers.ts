import { Agent } from 'node:http';
import { envoyAdmin } from '../../cli/local/envoy-admin';
import { send } from './http';

/** An agent for each of Envoy's workers, whose one connection that worker serves. Workers share no memory. */
export async function connectToEachWorker({ url, gateway }) {
  const admin = envoyAdmin(gateway.adminPort);
  const accepted = () => admin.statistics(`_${gateway.listen.port}\\.worker_\\d+\\.downstream_cx_total$`);
  const agents = new Map();
  const extras = [];
  let before = await accepted();
  while (agents.size < before.size) {
    // Envoy gives a connection to the worker that has fewest, so extras stay open until each has had its turn.
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    await send(url, { path: '/actuator/health', agent });
    const after = await accepted();
    const grown = [...after.keys()].filter((worker) => after.get(worker) > before.get(worker));
    if (grown.length === 1 && !agents.has(grown[0])) agents.set(grown[0], agent);
    else extras.push(agent);
    before = after;
  }
  for (const agent of extras) agent.destroy();
  expect(agents.size).toBeGreaterThan(0);
  return [...agents.values()];
}
