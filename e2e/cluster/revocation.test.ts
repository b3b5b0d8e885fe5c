import { eventually } from '../support/http';
import { register } from './support/client';
import { apply, inPod, kubectl, podsOf } from './support/kubectl';

// For this test alone, the `caller` pod may ask ext-authz as the gateway does.
const POLICY = {
  apiVersion: 'networking.k8s.io/v1',
  kind: 'NetworkPolicy',
  metadata: { name: 'ask-every-replica' },
  spec: {
    podSelector: { matchLabels: { 'app.kubernetes.io/name': 'ext-authz' } },
    ingress: [{ from: [{ podSelector: { matchLabels: { app: 'caller' } } }] }],
  },
};

beforeAll(() => apply([POLICY]));
afterAll(() => kubectl(['delete', 'networkpolicy', POLICY.metadata.name]));

const urlsOf = async (name, rest) =>
  (await podsOf(name)).map(({ status: { podIP } }) => `http://${podIP.includes(':') ? `[${podIP}]` : podIP}${rest}`);

/** Runs in the pod. The token stays in use throughout, so that each Envoy has it in its memory. */
async function useThenLogOut({ urls, token }) {
  const headers = { authorization: `Bearer ${token}` };
  const ask = async (url) => {
    const response = await fetch(url, { headers, signal: AbortSignal.timeout(5000) });
    await response.arrayBuffer();
    return response.status;
  };
  const askAll = () => Promise.all(urls.map(ask));
  const keepAsking = async (ms) => {
    for (const end = Date.now() + ms; Date.now() < end;) await askAll();
    return askAll();
  };
  const before = await keepAsking(1000);
  await fetch('http://gateway:8080/api/identity/logout', { method: 'POST', headers });
  return { before, after: await keepAsking(1000) };
}

test('a second after a logout, every replica of the gateway and of ext-authz refuses the token', async () => {
  const urls = [...(await urlsOf('gateway', ':8080/api/tournaments')), ...(await urlsOf('ext-authz', ':8090/'))];
  const reachAll = async (urls) =>
    void (await Promise.all(urls.map((url) => fetch(url, { signal: AbortSignal.timeout(2000) }))));
  await eventually(() => inPod('caller', reachAll, urls));

  const { token } = await register();
  expect(await inPod('caller', useThenLogOut, { urls, token })).toEqual({
    before: [200, 200, 200, 200],
    after: [401, 401, 401, 401],
  });
});
