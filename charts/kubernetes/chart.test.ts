import { rootCertificates } from 'node:tls';
import { Testing, Yaml } from 'cdk8s';
import { load } from 'js-yaml';
import { defineRoutes, route, service, TechcupChart } from 'techcup-gateway';
import { VERSION } from '../../common/version';
import { settingsSchema as extAuthzSettings } from '../../ext-authz/settings';
import { settingsSchema as identitySettings } from '../../identity/settings';
import { identityEnvironment } from '../deployment/identity-environment';
import { mebibytes, millicores } from '../deployment/values';
import routes from '../routes';
import production from '../settings.production';
import { render, renderFiles } from './testing/render';

const [CA] = rootCertificates;
const kinds = ({ all }) => all.map(({ kind }) => kind);

// k8s/ is the golden copy of the defaults, Envoy's config included, so that is left out here.
test('the production example gives its golden manifests', () => {
  const { all } = render(production);
  const yaml = Yaml.stringify(...all.filter(({ kind }) => kind !== 'ConfigMap'));
  expect(yaml.replace(/gateway-config-\w+/, 'gateway-config-HASH')).toMatchSnapshot();
});

test("a team's own app gets the same resources, names and selectors, whatever it calls the chart", () => {
  const chart = new TechcupChart(Testing.app(), 'front-door', { routes, settings: production });
  expect(chart.toJson()).toEqual(render(production).all);
});

test('the Namespace is applied first, and every policy before any pod', () => {
  const order = kinds(render());
  expect(order[0]).toBe('Namespace');
  expect(order.lastIndexOf('NetworkPolicy')).toBeLessThan(order.indexOf('StatefulSet'));
});

test('the defaults request at most 1 CPU and 1.5 GiB in all', () => {
  const workloads = render().all.filter(({ spec }) => spec?.replicas);
  const total = (amount) =>
    workloads.reduce(
      (sum, { spec }) => sum + spec.replicas * amount(spec.template.spec.containers[0].resources.requests),
      0,
    );
  expect(workloads).toHaveLength(4);
  expect(total(({ cpu }) => millicores(cpu))).toBeLessThanOrEqual(1000);
  expect(total(({ memory }) => mebibytes(memory))).toBeLessThanOrEqual(1536);
});

test('the default image carries the version', () => {
  expect(render().pods.identity.containers[0].image).toBe(`techcup-gateway:${VERSION}`);
});

test('each pod is given only the secrets that it needs', () => {
  const { pods } = render(production);
  const secretsOf = ({ containers: [{ env }] }) => env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef.key ?? []);
  expect(secretsOf(pods.gateway)).toEqual(['INTERNAL_SECRET']);
  expect(secretsOf(pods['ext-authz'])).toEqual(['JWT_SECRET', 'JWT_EXTRA_SECRETS']);
  expect(secretsOf(pods['identity-postgres'])).toEqual(['POSTGRES_PASSWORD']);
  expect(secretsOf(pods.identity)).not.toContain('POSTGRES_PASSWORD');
});

test('every setting of the two services can be set in a cluster, and they are given no other', () => {
  const environment = Object.fromEntries(Object.keys(identityEnvironment.shape).map((name) => [name, 1]));
  const { variablesOf } = render({
    identity: { environment: { ...environment, JAVA_TIME_ZONE: 'America/Bogota' } },
    database: { kind: 'external', ca: CA },
  });
  const names = (object) => Object.keys(object).sort();
  expect(names(variablesOf('identity'))).toEqual(names(identitySettings.shape));
  expect(names(variablesOf('ext-authz'))).toEqual(names(extAuthzSettings.shape));
});

test('every kind of pod is locked down', () => {
  const pods = Object.values(render(production).pods);
  expect(pods).toHaveLength(6);
  for (const pod of pods) {
    expect(pod).toMatchObject({
      automountServiceAccountToken: false,
      enableServiceLinks: false,
      securityContext: {
        runAsNonRoot: true,
        runAsUser: expect.any(Number),
        seccompProfile: { type: 'RuntimeDefault' },
      },
      containers: [
        {
          securityContext: {
            readOnlyRootFilesystem: true,
            allowPrivilegeEscalation: false,
            capabilities: { drop: ['ALL'] },
          },
        },
      ],
    });
  }
});

test('only the gateway takes callers from anywhere, and only on its public port', () => {
  for (const settings of [{}, production]) {
    const open = render(settings)
      .ofKind('NetworkPolicy')
      .flatMap(({ metadata, spec }) =>
        spec.ingress.filter(({ from }) => !from).map(({ ports }) => [metadata.name, ports]),
      );
    expect(open).toEqual([['gateway', [{ port: 8080, protocol: 'TCP' }]]]);
  }
});

test('an external database leaves out PostgreSQL, and gives identity its CA', () => {
  const manifests = render({ database: { kind: 'external', ca: CA, poolSize: 3 } });
  expect(JSON.stringify(manifests.all)).not.toContain('identity-postgres');
  expect(manifests.variablesOf('identity')).toMatchObject({
    DATABASE_CA: expect.stringContaining('BEGIN CERTIFICATE'),
    DATABASE_POOL_SIZE: '3',
  });
});

test('the Namespace, the Ingress and the policies can each be left to someone else', () => {
  const manifests = render({
    createNamespace: false,
    ingress: { enabled: false },
    networkPolicies: { enabled: false },
  });
  expect(kinds(manifests).filter((kind) => /Namespace|Ingress|Policy/.test(kind))).toEqual([]);
});

test('siblings that share the namespace can have its level relaxed', () => {
  const { labels } = render({ podSecurity: 'baseline' }).one('Namespace', 'techcup').metadata;
  expect(labels['pod-security.kubernetes.io/enforce']).toBe('baseline');
});

test("Node's heap and threads follow the settings, not the machine", () => {
  const manifests = render({ identity: { hashConcurrency: 8, resources: { memoryLimit: '1Gi' } } });
  expect(manifests.pods.identity.containers[0].command).toContain('--max-old-space-size=512');
  expect(manifests.variablesOf('identity')).toMatchObject({ HASH_CONCURRENCY: '8', UV_THREADPOOL_SIZE: '12' });
});

test('pods go to the nodes that the settings choose', () => {
  const placement = { nodeSelector: { pool: 'edge' }, tolerations: [{ key: 'edge' }, { key: 'tier', value: 'front' }] };
  expect(render({ gateway: placement }).pods.gateway).toMatchObject({
    nodeSelector: { pool: 'edge' },
    tolerations: [
      { key: 'edge', operator: 'Exists' },
      { key: 'tier', operator: 'Equal', value: 'front' },
    ],
  });
});

test("Envoy and identity look for each sibling in the same place, under the cluster's own domain", () => {
  const siblings = { users: { namespace: 'players', port: 80 }, teams: { url: 'https://teams.example.edu' } };
  const { envoyConfig, variablesOf } = render({ clusterDomain: 'campus.internal', siblings });
  const { clusters } = load(envoyConfig).static_resources;
  const addressOf = (name) =>
    clusters.find((one) => one.name === name).load_assignment.endpoints[0].lb_endpoints[0].endpoint.address
      .socket_address;
  expect(addressOf('users')).toEqual({ address: 'users.players.svc.campus.internal.', port_value: 80 });
  expect(addressOf('teams')).toEqual({ address: 'teams.example.edu', port_value: 443 });
  expect(variablesOf('identity')).toMatchObject({
    USERS_SERVICE_URL: 'http://users.players.svc.campus.internal:80',
    TEAMS_SERVICE_URL: 'https://teams.example.edu',
  });
});

test('in an IPv6 cluster all three listen on IPv6', () => {
  const { envoyConfig, variablesOf } = render({ ipFamily: 'IPv6' });
  const listeners = load(envoyConfig).static_resources.listeners.map(({ address }) => address.socket_address.address);
  expect([...listeners, variablesOf('identity').HOST, variablesOf('ext-authz').HOST]).toEqual(['::', '::', '::', '::']);
});

test('a gateway pod is given time to finish its slowest route', () => {
  const slow = defineRoutes([
    route({ id: 'export', path: '/export', timeout: '5m', to: service({ name: 'reports', port: 80 }) }),
  ]);
  expect(render({}, slow).pods.gateway.terminationGracePeriodSeconds).toBeGreaterThan(310);
});

test.each([
  [{ siblings: { team: {} } }, 'siblings.team is not a sibling in routes.ts, which has: users, teams'],
  [{ siblings: { identity: { port: 1 } } }, 'siblings.identity is not a sibling'],
  [{ siblings: { teams: { service: 'identity', port: 9090 } } }, 'siblings.teams leads to one of our own Services'],
  [{ siblings: { teams: { service: 'gateway' } } }, 'siblings.teams leads to one of our own Services'],
])('settings %j do not fit the routes', (settings, words) => {
  expect(() => renderFiles(settings)).toThrow(words);
});

test.each(['no', 'on', 'y', '0123', '1e3', '1_000', '12:30', '0x1f', 'null'])('%s stays text for kubectl', (text) => {
  const yaml = renderFiles({ ingress: { annotations: { tricky: text } } }).get('50-gateway.yaml');
  expect(yaml).toContain(`tricky: "${text}"`);
});
