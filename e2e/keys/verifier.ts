import { extension, socketAddress } from '../../charts/envoy/proto';
import { startChild } from '../../cli/local/child';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { send } from '../support/http';

/** An Envoy that shares nothing with ours: `jwt_authn` on the key set's URL, which it fetches again every second. */
export async function startVerifier(gatewayUrl) {
  const [host, port] = ['127.0.0.1', await freePort()];
  const http_uri = { uri: `${gatewayUrl}/.well-known/jwks.json`, cluster: 'gateway', timeout: '10s' };
  const manager = {
    stat_prefix: 'verifier',
    route_config: {
      virtual_hosts: [
        { name: 'all', domains: ['*'], routes: [{ match: { prefix: '/' }, direct_response: { status: 200 } }] },
      ],
    },
    http_filters: [
      extension('jwt', 'filters.http.jwt_authn.v3.JwtAuthentication', {
        providers: { techcup: { remote_jwks: { http_uri, cache_duration: '1s' } } },
        rules: [{ match: { prefix: '/' }, requires: { provider_name: 'techcup' } }],
      }),
      extension('router', 'filters.http.router.v3.Router'),
    ],
  };
  const filters = [extension('http', 'filters.network.http_connection_manager.v3.HttpConnectionManager', manager)];
  const endpoint = { address: socketAddress({ host, port: Number(new URL(gatewayUrl).port) }) };
  const static_resources = {
    listeners: [{ address: socketAddress({ host, port }), filter_chains: [{ filters }] }],
    clusters: [
      { name: 'gateway', load_assignment: { cluster_name: 'gateway', endpoints: [{ lb_endpoints: [{ endpoint }] }] } },
    ],
  };
  const args = ['--disable-hot-restart', '--concurrency', '1', '--config-yaml', JSON.stringify({ static_resources })];
  const child = startChild({ name: 'the verifier', command: await provideEnvoy(process.env), args, env: {} });
  const check = (token?) => send(`http://${host}:${port}`, { path: '/', token });
  await child.waitUntil(() => check().then(Boolean, () => false));
  return { check, stop: () => child.stop() };
}
