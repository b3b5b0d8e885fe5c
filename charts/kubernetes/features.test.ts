import { rootCertificates } from 'node:tls';
import { dump } from 'js-yaml';
import { defineRoutes, route, service } from 'techcup-gateway';
import routes from '../routes';
import { changesBy } from './testing/changes';

const [ca] = rootCertificates;
const scores = service({ name: 'scores', port: 80 });
const withStream = defineRoutes([...routes, route({ id: 'live', path: '/live', stream: true, to: scores })]);

// k8s/ is the golden copy of the defaults. Each of these holds only what one feature changes in it.
test.each(
  [
    ['an Ingress with TLS', { ingress: { host: 'api.example.edu', className: 'traefik', tlsSecret: 'tls' } }],
    ['a stream', { ingress: { annotations: { 'nginx.org/proxy-read-timeout': '2h' } } }, withStream],
    [
      'Gateway API',
      { gatewayApi: { parentRefs: [{ name: 'public', namespace: 'edge' }], hostnames: ['example.edu'] } },
    ],
    [
      'a health check',
      { gateway: { serviceAnnotations: { 'cloud.google.com/backend-config': '{"default": "ours"}' } } },
    ],
    ['a private registry', { image: 'registry.example.edu/techcup:2', imagePullSecret: 'registry-login' }],
    ['autoscaling', { identity: { autoscaling: { min: 2, max: 6 }, resources: { cpu: '1' } } }],
    ['mail', { identity: { environment: { PUBLIC_URL: 'https://example.edu', MAIL_FROM: 'cup@example.edu' } } }],
    ['RS256', { identity: { environment: { JWT_ALGORITHM: 'RS256' } } }],
    ['tracing', { tracing: { endpoint: 'http://collector.monitoring:4318' } }],
    ['backups', { database: { backup: { timeZone: 'America/Bogota', keep: 30 } } }],
    ['an external database', { database: { kind: 'external', ca } }],
    ['CloudNativePG', { database: { kind: 'cloudNativePg', storage: '20Gi', tolerations: [{ key: 'database' }] } }],
    ["a sibling's private CA", { siblings: { teams: { url: 'https://teams.example.edu', ca } } }],
    [
      'callers and scrapers',
      {
        networkPolicies: {
          metricsScrapers: [{ namespace: 'monitoring' }],
          identityCallers: [{ labels: { app: 'a' } }],
        },
      },
    ],
    [
      'a PodMonitor',
      { networkPolicies: { enabled: false }, monitoring: { podMonitor: true, labels: { release: 'a' } } },
    ],
  ].map(([name, settings, table]) => ({ name, settings, table })),
)('$name', ({ settings, table }) => {
  expect(dump(changesBy(settings, table), { lineWidth: -1, quotingType: "'" })).toMatchSnapshot();
});
