import { rootCertificates } from 'node:tls';
import { Testing } from 'cdk8s';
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

test("a team's own app gets the same resources, names and selectors, whatever it calls the chart", () => {
  const chart = new TechcupChart(Testing.app(), 'front-door', { routes, settings: production });
  expect(chart.toJson()).toEqual(render(production).all);
});

test('a team adds a sidecar to a workload, and the restricted level still admits the pod', () => {
  const chart = new TechcupChart(Testing.app(), 'front-door', { routes });
  const workloads = [chart.gateway, chart.extAuthz, chart.identity, chart.postgres];
  expect(workloads.map(({ name }) => name)).toEqual(['gateway', 'ext-authz', 'identity', 'identity-postgres']);
  for (const workload of workloads) workload.addContainer({ name: 'proxy', image: 'proxy:1' });
  const securityContext = { allowPrivilegeEscalation: false, runAsNonRoot: true, capabilities: { drop: ['ALL'] } };
  expect(chart.toJson().flatMap(({ spec }) => spec?.template?.spec.containers[1] ?? [])).toMatchObject(
    workloads.map(() => ({ name: 'proxy', securityContext })),
  );
});

test('a deployment that has only the first three Secrets starts', () => {
  const awaited = Object.values(render(production).pods)
    .flatMap(({ containers, initContainers = [] }) => [...containers, ...initContainers])
    .flatMap(({ env }) => env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef ?? []))
    .filter(({ optional }) => !optional);
  expect(new Set(awaited.map(({ name, key }) => `${name}/${key}`))).toEqual(
    new Set([
      'techcup-jwt/JWT_SECRET',
      'techcup-internal/INTERNAL_SECRET',
      'techcup-database/DATABASE_URL',
      'techcup-database/POSTGRES_PASSWORD',
    ]),
  );
});

test('no policy keeps identity from a mail server, an OIDC provider or a collector', () => {
  const types = render(production)
    .ofKind('NetworkPolicy')
    .flatMap(({ spec }) => spec.policyTypes);
  expect(new Set(types)).toEqual(new Set(['Ingress']));
});

const parentRefs = [{ name: 'public' }];

test.each([
  [{}, undefined],
  [{ ingress: { host: '*.example.edu' } }, undefined],
  [{ ingress: { host: 'example.edu' } }, 'https://example.edu'],
  [{ ingress: { host: 'example.edu' }, cookieSecure: false }, 'http://example.edu'],
  [{ ingress: { host: 'example.edu', tlsSecret: 'tls' }, cookieSecure: false }, 'https://example.edu'],
  [{ ingress: { host: 'cup.localhost' } }, 'http://cup.localhost'],
  [{ gatewayApi: { parentRefs, hostnames: ['*.example.edu', 'example.edu'] } }, 'https://example.edu'],
  [{ gatewayApi: { parentRefs }, ingress: { host: 'unused.example.edu' } }, undefined],
  [{ ingress: { host: 'a.edu' }, identity: { environment: { PUBLIC_URL: undefined } } }, 'https://a.edu'],
  [{ ingress: { host: 'a.edu' }, identity: { environment: { PUBLIC_URL: 'https://b.edu' } } }, 'https://b.edu'],
])('with %j, links lead to %s', (settings, url) => {
  expect(render(settings).variablesOf('identity').PUBLIC_URL).toBe(url);
});

test('the CORS headers reach Envoy', () => {
  const { envoyConfig } = render({ cors: { allowHeaders: ['X-Team-Id'], exposeHeaders: ['X-Total-Count'] } });
  expect(envoyConfig).toMatch(/allow_headers: .*x-team-id/i);
  expect(envoyConfig).toMatch(/expose_headers: .*x-total-count/i);
});

test('Kubernetes finds no variable to fill in inside a setting', () => {
  const { variablesOf } = render({ identity: { environment: { MAIL_FROM: '"$(HOST)" <a@example.edu>' } } });
  expect(variablesOf('identity').MAIL_FROM).toBe('"$$(HOST)" <a@example.edu>');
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

test.each(['RS256', 'RS256 '])('under %j ext-authz is given nothing that can sign', (JWT_ALGORITHM) => {
  const variables = render({ identity: { environment: { JWT_ALGORITHM } } }).variablesOf('ext-authz');
  expect(Object.values(variables).flatMap(({ secretKeyRef }) => secretKeyRef?.key ?? [])).toEqual(['FEED_CREDENTIAL']);
});

test('every setting of the two services can be set in a cluster, and they are given no other', () => {
  const { variablesOf } = render({
    database: { kind: 'external', ca: CA },
    tracing: { endpoint: 'http://collector:4318' },
  });
  const names = (object) => Object.keys(object).sort();
  // In a cluster DATABASE_CA is a file, and what libpq's variables would say is in DATABASE_URL.
  const otherwiseGiven = /^(DATABASE_CA$|PG[A-Z])/;
  expect(names({ ...variablesOf('identity'), ...identityEnvironment.shape })).toEqual(
    names(identitySettings.shape).filter((name) => !otherwiseGiven.test(name)),
  );
  const underRs256 = render({ identity: { environment: { JWT_ALGORITHM: 'RS256' } } }).variablesOf('ext-authz');
  expect(names({ ...variablesOf('ext-authz'), ...underRs256 })).toEqual(names(extAuthzSettings.shape));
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
  const { DATABASE_CA_FILE, DATABASE_POOL_SIZE } = manifests.variablesOf('identity');
  expect(manifests.fileOf('identity', DATABASE_CA_FILE)).toContain('BEGIN CERTIFICATE');
  expect(DATABASE_POOL_SIZE).toBe('3');
});

const bundleOf = (kibibytes) => CA.concat('\n').repeat(Math.ceil((kibibytes * 1024) / CA.length));

test("a cloud's 174 KB bundle fits, for the database and for each sibling at once", () => {
  const ca = bundleOf(174);
  const siblings = { users: { url: 'https://users.example', ca }, teams: { url: 'https://teams.example', ca } };
  const { all, envoyConfig, variablesOf, fileOf } = render({ database: { kind: 'external', ca }, siblings });
  const { DATABASE_CA_FILE, NODE_EXTRA_CA_CERTS } = variablesOf('identity');
  const files = [
    ...[DATABASE_CA_FILE, NODE_EXTRA_CA_CERTS].map((path) => fileOf('identity', path)),
    ...envoyConfig.match(/\/etc\/envoy-ca\S+/g).map((path) => fileOf('gateway', path)),
  ];
  const count = (text) => text.split('BEGIN').length;
  expect(new Set(files.map(count))).toEqual(new Set([count(ca)]));
  expect(JSON.stringify(variablesOf('identity')).length).toBeLessThan(10_000);
  expect(Math.max(...all.map((resource) => JSON.stringify(resource).length))).toBeLessThan(256 * 1024);
});

test.each([
  ['/etc/techcup/database-ca', { database: { kind: 'external', ca: bundleOf(300) } }],
  ['/etc/envoy-ca/competition', { siblings: { competition: { url: 'https://a.example', ca: bundleOf(300) } } }],
  ['FRONTEND_URL', { origins: Array.from({ length: 6000 }, (_, n) => `https://team-${n}.example.edu`) }],
])('what is too large for %s is refused before a cluster does', (name, settings) => {
  expect(() => renderFiles(settings)).toThrow(name);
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

test.each([
  [undefined, '3'],
  ['500m', '1'],
  ['1500m', '2'],
  ['8', '3'],
])('with a CPU limit of %s, identity hashes %s passwords at once', (cpuLimit, hashes) => {
  expect(render({ identity: { resources: { cpuLimit } } }).variablesOf('identity').HASH_CONCURRENCY).toBe(hashes);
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
  expect(render().pods.gateway.terminationGracePeriodSeconds).toBe(345);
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
