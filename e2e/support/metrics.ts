import { envoyAdmin } from '../../cli/local/envoy-admin';
import { eventually } from './http';

/** One series of a service's metrics, such as `name{label="value"}`. */
export async function metric(service, series) {
  const text = await (await fetch(`${service.operationsUrl}/metrics`)).text();
  const line = text.split('\n').find((candidate) => candidate.startsWith(`${series} `));
  if (!line) throw new Error(`There is no series ${series}`);
  return Number(line.slice(series.length));
}

/** How many requests Envoy has left to ext-authz to decide. */
export async function questionsAsked({ gateway }) {
  const outcomes = await envoyAdmin(gateway.adminPort).statistics('^http.gateway.ext_authz.(ok|denied|error)$');
  expect(outcomes.size).toBe(3);
  return [...outcomes.values()].reduce((total, count) => total + count);
}

/** Uses a token until Envoy lets it pass from memory. `agent` chooses the worker. */
export function untilRemembered(system, token, agent?) {
  return eventually(async () => {
    const before = await questionsAsked(system);
    expect((await system.get('/api/competition', { token, agent })).status).toBe(200);
    expect(await questionsAsked(system)).toBe(before);
  });
}
