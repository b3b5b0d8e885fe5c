import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { alerts } from '../../../charts/kubernetes/alerts';
import { render } from '../../../charts/kubernetes/testing/render';
import { startChild } from '../../../cli/local/child';
import { answersOk, freePort } from '../../../cli/local/ports';
import { eventually } from '../../support/http';
import { CHEAP_ACCOUNTS, register, tryLogIn } from '../../support/people';
import { useSystem } from '../../support/stack';
import { steadyTraffic } from '../../support/traffic';

const system = useSystem({ environment: CHEAP_ACCOUNTS });
const folder = mkdtempSync(join(tmpdir(), 'techcup-prometheus-'));
let url, prometheus, traffic;

beforeAll(async () => {
  // Fails at once where there is none.
  execFileSync('prometheus', ['--version'], { stdio: 'ignore' });
  const ports = {
    gateway: system.gateway.operations.port,
    identity: new URL(system.identities[0].operationsUrl).port,
    'ext-authz': new URL(system.extAuthzs[0].operationsUrl).port,
  };
  // The labels that the PodMonitor gives.
  const scrape_configs = Object.entries(ports).map(([job_name, port]) => ({
    job_name,
    static_configs: [{ targets: [`127.0.0.1:${port}`], labels: { namespace: 'techcup', pod: `${job_name}-0` } }],
  }));
  writeFileSync(join(folder, 'config.json'), JSON.stringify({ global: { scrape_interval: '2s' }, scrape_configs }));
  const address = `127.0.0.1:${await freePort()}`;
  url = `http://${address}`;
  const args = [
    `--config.file=${folder}/config.json`,
    `--storage.tsdb.path=${folder}/data`,
    `--web.listen-address=${address}`,
  ];
  prometheus = startChild({ name: 'Prometheus', command: 'prometheus', args, env: { PATH: process.env.PATH } });
  await prometheus.waitUntil(() => answersOk(`${url}/-/ready`));

  const ana = await register(system);
  traffic = steadyTraffic({ login: () => tryLogIn(system, ana), teams: () => system.get('/api/teams', ana) });
});

afterAll(async () => {
  await traffic?.stop();
  await prometheus?.stop();
  rmSync(folder, { recursive: true });
});

async function resultsOf(query) {
  const response = await fetch(`${url}/api/v1/query?${new URLSearchParams({ query })}`);
  const { data, error } = await response.json();
  expect(error).toBeUndefined();
  return data.result.filter(({ value }) => value[1] !== 'NaN');
}

const { data } = render({ monitoring: { dashboard: true } }).one('ConfigMap', 'techcup-gateway-dashboard');
const graphs = JSON.parse(data['techcup-gateway-techcup.json']).panels.filter(({ type }) => type !== 'row');

test.each(graphs)('“$title” has data, with the labels of its legend', async ({ targets: [{ expr, legendFormat }] }) => {
  const labels = [...legendFormat.matchAll(/{{(\w+)}}/g)].map(([, name]) => name);
  await eventually(async () => {
    const [first] = await resultsOf(expr.replaceAll('$__rate_interval', '1m'));
    expect(Object.keys(first.metric)).toEqual(expect.arrayContaining(labels));
  });
});

test.each(alerts('techcup'))('the metrics and labels that $name reads exist', async ({ expr }) => {
  const metrics = expr.match(/\w+(?={)/g);
  const labels = expr.match(/\w+(?==~?")|(?<=by \([^)]*)\w+/g);
  await eventually(async () => {
    for (const metric of metrics) {
      const [first] = await resultsOf(metric);
      expect(Object.keys(first.metric)).toEqual(expect.arrayContaining(labels));
    }
  });
});
