import { ENVOY_FLAGS } from '../../charts/envoy/options';
import { extension, socketAddress, type Message } from '../../charts/envoy/proto';
import { startChild } from '../../cli/local/child';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort, LOOPBACK } from '../../cli/local/ports';
import { KEYS } from '../system/people';
import type { Run } from '../system/run';
import type { Target } from './wrk';

/** For each worker, and about what ours remembers. Envoy's default of 100 would miss on every request. */
const CACHED_TOKENS = 20_000;

function jwtAuthn(): Message {
  const jwks = { keys: [{ kty: 'oct', alg: 'HS256', k: KEYS[0].export().toString('base64url') }] };
  const provider = {
    local_jwks: { inline_string: JSON.stringify(jwks) },
    jwt_cache_config: { jwt_cache_size: CACHED_TOKENS },
    forward: true,
  };
  return extension('envoy.filters.http.jwt_authn', 'filters.http.jwt_authn.v3.JwtAuthentication', {
    providers: { provider },
    rules: [{ match: { prefix: '/' }, requires: { provider_name: 'provider' } }],
  });
}

function bootstrap({ port, upstream, filters }: { port: number; upstream: URL; filters: Message[] }): Message {
  const routes = [{ match: { prefix: '/' }, route: { cluster: 'upstream' } }];
  const manager = extension(
    'envoy.filters.network.http_connection_manager',
    'filters.network.http_connection_manager.v3.HttpConnectionManager',
    {
      stat_prefix: 'lean',
      route_config: { virtual_hosts: [{ name: 'all', domains: ['*'], routes }] },
      http_filters: [...filters, extension('envoy.filters.http.router', 'filters.http.router.v3.Router')],
    },
  );
  const listener = {
    address: socketAddress({ host: LOOPBACK, port }),
    connection_balance_config: { exact_balance: {} },
    filter_chains: [{ filters: [manager] }],
  };
  const endpoint = { address: socketAddress({ host: upstream.hostname, port: Number(upstream.port) }) };
  const load_assignment = { cluster_name: 'upstream', endpoints: [{ lb_endpoints: [{ endpoint }] }] };
  return { static_resources: { listeners: [listener], clusters: [{ name: 'upstream', load_assignment }] } };
}

/** One route and no log, CORS or header rules: the least that Envoy can do, with or without checking a signature. */
export async function startLeanEnvoy(
  run: Run,
  options: { upstreamUrl: string; checksTokens: boolean },
): Promise<Target> {
  const { upstreamUrl, checksTokens } = options;
  const port = await freePort();
  const config = bootstrap({ port, upstream: new URL(upstreamUrl), filters: checksTokens ? [jwtAuthn()] : [] });
  const args = ['--config-yaml', JSON.stringify(config), '--concurrency', '2', ...ENVOY_FLAGS];
  const envoy = run.keep(startChild({ name: 'Envoy', command: await provideEnvoy(run.environment), args }));
  await envoy.waitUntil(() => answers(port));
  return { url: `http://${LOOPBACK}:${port}`, processes: [envoy], checksTokens };
}

const answers = (port: number) =>
  fetch(`http://${LOOPBACK}:${port}`, { method: 'HEAD' }).then(
    () => true,
    () => false,
  );
