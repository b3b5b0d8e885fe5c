import { alerts } from '../../charts/kubernetes/alerts';
import { eventually } from '../support/http';
import { ingress, logIn, register } from './support/client';
import { DEPLOYMENTS, inPod, kubectl, named, podsOf } from './support/kubectl';

/** Every series that Prometheus would get, such as `name{label="value"}`. */
async function scrape() {
  const pods = (await Promise.all(DEPLOYMENTS.map(podsOf))).flat();
  const read = async (hosts) => {
    const url = (host) => `http://${host.includes(':') ? `[${host}]` : host}:9090/metrics`;
    return Promise.all(hosts.map(async (host) => (await fetch(url(host))).text()));
  };
  const pages = await inPod(
    'scraper',
    read,
    pods.map(({ status }) => status.podIP),
  );
  return pages.flatMap((page) => page.match(/^\w+(\{.*\})?/gm));
}

const hasLabel = (series, label) => series.includes(`{${label}`) || series.includes(`,${label}`);

const unexposed = (selectors, series) =>
  selectors.filter(([name, ...labels]) =>
    series.every((one) => one.split('{')[0] !== name || !labels.every((label) => hasLabel(one, label))),
  );

beforeAll(async () => {
  const { token } = await logIn(await register());
  await ingress.get('/api/tournaments', { token });
  await ingress.get('/api/tournaments');
});

test('the scraper gets requests and latency by route, logins, denials, the feed, the pool and the hash queue', async () => {
  const promised = [
    ['envoy_vhost_route_upstream_rq', 'envoy_route="tournaments-service"', 'envoy_response_code="200"'],
    ['envoy_vhost_route_upstream_rq_time_bucket', 'envoy_route="tournaments-service"'],
    ['techcup_logins_total', 'outcome="success"'],
    ['techcup_authz_decisions_total', 'outcome="allowed"'],
    ['techcup_authz_decisions_total', 'outcome="missing_token"'],
    ['techcup_revocation_feed_age_seconds'],
    ['techcup_database_connections', 'state="idle"'],
    ['techcup_hash_queue_length'],
  ];
  await eventually(async () => expect(unexposed(promised, await scrape())).toEqual([]));
});

test('every metric and label that an alert reads is one that the pods expose', async () => {
  const selectors = alerts('ours')
    .flatMap(({ expr }) => [...expr.matchAll(/\b((?:envoy|techcup)_\w+)\{namespace="ours",?(.*?)\}/g)])
    .map(([, name, matchers]) => [name, ...(matchers.match(/\w+=(".*?")?/g) ?? [])]);
  expect(selectors.length).toBeGreaterThan(5);
  await eventually(async () => expect(unexposed(selectors, await scrape())).toEqual([]));
});

test("the gateway's and identity's logs are JSON, joined by the request id", async () => {
  const { headers } = await ingress.post('/api/identity/login', {
    json: { email: 'nobody@techcup.test', password: 'wrong' },
  });
  for (const name of ['gateway', 'identity']) {
    await eventually(async () => {
      const lines = (await kubectl(['logs', named(name), '--tail=200'])).trim().split('\n');
      expect(lines.map((line) => JSON.parse(line).requestId)).toContain(headers['x-request-id']);
    });
  }
});
