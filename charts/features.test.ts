// k8s/ is the golden copy of the defaults. Each file in golden/ holds only what one feature changes.
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { rootCertificates } from 'node:tls';
import { defineRoutes, route, service } from 'techcup-gateway';
import ourRoutes from './routes';
import { envoyChanges, manifestChanges } from './testing/changes';
import { expectGolden, GOLDEN } from './testing/golden';

const [ca] = rootCertificates;
const scores = service({ name: 'scores', port: 80, docs: false });
const scoresNext = service({ name: 'scores-next', port: 80, docs: false });

const oneRoute = (options) => defineRoutes([route({ id: 'scores', path: '/api/scores/**', to: scores, ...options })]);

/** Options of that one route. */
const ROUTES = {
  methods: { methods: ['GET', 'POST'] },
  parameter: { path: '/api/scores/{id}/goals' },
  public: { public: true },
  roles: { roles: ['ORGANIZER', 'ADMIN'] },
  deny: { deny: true, to: undefined },
  stream: { stream: true },
  rewrite: { rewrite: { from: '/api/scores', to: '/scores' } },
  'timeout-and-retries': { timeout: '5s', retries: 1 },
  'body-limit': { bodyLimit: '50MB' },
  'rate-limit': { rateLimit: { requests: 10, per: '1m' } },
  headers: { requestHeaders: { 'X-Generation': '1' }, responseHeaders: { 'Cache-Control': 'no-store' } },
  cookies: { cookies: true },
  split: {
    to: [
      { upstream: scores, weight: 95 },
      { upstream: scoresNext, weight: 5 },
    ],
  },
  'static-site': { path: '/**', public: true },
};

/** Settings that reach Envoy's config. */
const GATEWAY = {
  cors: { origins: ['https://example.edu'], cors: { allowHeaders: ['X-Team'], exposeHeaders: ['X-Page'] } },
  'proxy-hops': { trustedProxyHops: 2 },
  'https-sibling': { siblings: { scores: { url: 'https://scores.example.edu' } } },
  'log-level': { logLevel: 'warn' },
  'no-remembered-decisions': { rememberDecisions: false },
  tracing: { tracing: { endpoint: 'http://collector.monitoring:4318' } },
};

const MANIFESTS = {
  'ingress-with-tls': { ingress: { host: 'api.example.edu', className: 'traefik', tlsSecret: 'tls' } },
  stream: { ingress: { annotations: { 'nginx.org/proxy-read-timeout': '2h' } } },
  'gateway-api': { gatewayApi: { parentRefs: [{ name: 'public', namespace: 'edge' }], hostnames: ['example.edu'] } },
  'health-check': { gateway: { serviceAnnotations: { 'cloud.google.com/backend-config': '{"default": "ours"}' } } },
  'private-registry': { image: 'registry.example.edu/techcup:2', imagePullSecret: 'registry-login' },
  autoscaling: { identity: { autoscaling: { min: 2, max: 6 }, resources: { cpu: '1' } } },
  mail: { identity: { environment: { PUBLIC_URL: 'https://example.edu', MAIL_FROM: 'cup@example.edu' } } },
  rs256: { identity: { environment: { JWT_ALGORITHM: 'RS256' } } },
  tracing: { tracing: { endpoint: 'http://collector.monitoring:4318' } },
  backups: { database: { backup: { timeZone: 'America/Bogota', keep: 30 } } },
  'external-database': { database: { kind: 'external', ca } },
  'cloud-native-pg': { database: { kind: 'cloudNativePg', storage: '20Gi', tolerations: [{ key: 'database' }] } },
  'sibling-ca': { siblings: { teams: { url: 'https://teams.example.edu', ca } } },
  'callers-and-scrapers': {
    networkPolicies: { metricsScrapers: [{ namespace: 'monitoring' }], identityCallers: [{ labels: { app: 'a' } }] },
  },
  'pod-monitor': { networkPolicies: { enabled: false }, monitoring: { podMonitor: true, labels: { release: 'a' } } },
};

const plain = { routes: oneRoute() };

test.each(Object.entries(ROUTES))("a route's %s, in Envoy's config", (name, options) => {
  expectGolden(`routes/${name}`, envoyChanges(plain, { routes: oneRoute(options) }));
});

test.each(Object.entries(GATEWAY))("the setting for %s, in Envoy's config", (name, settings) => {
  expectGolden(`gateway/${name}`, envoyChanges(plain, { ...plain, settings }));
});

test.each(Object.entries(MANIFESTS))('%s, in the manifests', (name, settings) => {
  const routes = name === 'stream' ? [...ourRoutes, ...oneRoute({ stream: true })] : ourRoutes;
  expectGolden(`manifests/${name}`, manifestChanges({ settings, routes }));
});

test.each(Object.entries({ routes: ROUTES, gateway: GATEWAY, manifests: MANIFESTS }))(
  'golden/%s has no file left over',
  (folder, features) => {
    const names = readdirSync(join(GOLDEN, folder)).map((file) => parse(file).name);
    expect(names.filter((name) => !(name in features))).toEqual([]);
  },
);
