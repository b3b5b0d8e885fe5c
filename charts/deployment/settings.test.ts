import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { UsageError } from '../../common/settings';
import laptop from '../settings';
import { resolveSettings } from './settings';

const [CA] = rootCertificates;
const KEY = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });

function refusal(settings) {
  try {
    resolveSettings(settings);
  } catch (error) {
    if (error instanceof UsageError) return error.message;
    throw error;
  }
  throw new Error('The settings were accepted.');
}

test('the settings file that a team starts from only spells out defaults', () => {
  expect(resolveSettings(laptop)).toEqual(resolveSettings({}));
});

test('origins are kept as a browser spells them', () => {
  const { origins } = resolveSettings({ origins: ['HTTPS://TechCup.example.edu:443/'] });
  expect(origins).toEqual(['https://techcup.example.edu']);
});

test("identity's lists are written as lists, or as in the environment", () => {
  const environment = { MFA_REQUIRED_ROLES: ['ADMIN', 'ORGANIZER'], REGISTRATION_DOMAINS: 'a.edu,b.edu' };
  expect(resolveSettings({ identity: { environment } }).identity.environment).toEqual({
    MFA_REQUIRED_ROLES: 'ADMIN,ORGANIZER',
    REGISTRATION_DOMAINS: 'a.edu,b.edu',
  });
});

test('asking for more memory than the default limit raises the limit', () => {
  expect(resolveSettings({ gateway: { resources: { memory: '1Gi' } } }).gateway.resources.memoryLimit).toBe('1Gi');
});

test.each([
  [undefined, 'must have `export default defineSettings'],
  [null, 'the default export is null, but must be an object'],
  [{ namespce: 'a' }, 'namespce is not a setting'],
  [{ gatewayAPI: {} }, 'gatewayAPI is not a setting. Did you mean gatewayApi?'],
  [
    { gateway: { replica: 2, resource: {} } },
    'replicas?\n  gateway.resource is not a setting. Did you mean resources?',
  ],
  [
    { identity: { resources: { memorylimit: '1Gi' } } },
    'identity.resources.memorylimit is not a setting. Did you mean memoryLimit?',
  ],
  [{ database: { kind: 'cloudNativePg', instance: 3 } }, 'Did you mean instances?'],
  [{ siblings: { teams: { prot: 80 } } }, 'siblings.teams.prot is not a setting. Did you mean port?'],
  [{ identity: { environment: { MFA_REQUIRED_ROLE: 'ADMIN' } } }, 'Did you mean MFA_REQUIRED_ROLES?'],
  [{ identity: { environment: { SMTP_URL: 'smtps://a.co' } } }, 'It is a secret: give it to `techcup secrets`.'],
  [{ identity: { environment: { MFA_REQUIRED_ROLES: ['BOSS'] } } }, "is [ 'BOSS' ], but must list some of"],
  [{ identity: { environment: { OIDC_ISSUER: 'https://a.co' } } }, 'OIDC_ISSUER needs PUBLIC_URL beside it'],
  [{ namespace: 'Tech_Cup' }, "namespace is 'Tech_Cup', but must be at most 63 lower-case"],
  [{ image: 'https://registry/techcup' }, "image is 'https://registry/techcup', but must be an image name"],
  [{ origins: 'https://a.co' }, "origins is 'https://a.co', but must be a list"],
  [{ origins: ['https://*.a.co'] }, "origins[0] is 'https://*.a.co', but must look like https://host"],
  [{ origins: [] }, 'origins is [], but must list an origin'],
  [{ cookieSameSite: 'strict' }, "cookieSameSite is 'strict', but must be one of 'Strict', 'Lax', 'None'"],
  [{ cookieSameSite: 'None', cookieSecure: false }, "'None' needs cookieSecure"],
  [{ trustedProxyHops: 1.5 }, 'trustedProxyHops is 1.5, but must be a whole number from 0 to 10'],
  [{ drainSeconds: 2 }, 'drainSeconds is 2, but must be a whole number from 5'],
  [{ ingress: { host: 'https://api.a.co' } }, "ingress.host is 'https://api.a.co', but must be a lower-case DNS name"],
  [{ ingress: { host: '10.0.0.1' } }, "ingress.host is '10.0.0.1'"],
  [{ ingress: { tlsSecret: 'tls' } }, "ingress.tlsSecret 'tls' needs the ingress.host"],
  [{ ingress: { annotations: { size: 20 } } }, 'ingress.annotations.size is 20, but must be text'],
  [{ cors: { allowHeaders: ['*'] } }, "cors.allowHeaders[0] is '*', but must be one header name"],
  [{ cors: { exposeHeaders: ['ETag, Link'] } }, "cors.exposeHeaders[0] is 'ETag, Link', but must be one header name"],
  [{ gatewayApi: {} }, 'gatewayApi.parentRefs is missing'],
  [{ gatewayApi: { parentRefs: [] } }, 'gatewayApi.parentRefs is [], but must name a Gateway'],
  [{ gatewayApi: { parentRefs: [{ name: 'edge/public' }] } }, "parentRefs[0].name is 'edge/public'"],
  [{ gatewayApi: { parentRefs: [{ name: 'a' }], hostnames: ['a.co:443'] } }, "hostnames[0] is 'a.co:443'"],
  [{ tracing: { endpoint: 'collector:4318' } }, "tracing.endpoint is 'collector:4318', but must be a URL"],
  [{ database: { image: 'postgres:17-alpine' } }, "database.image is 'postgres:17-alpine', but must be a Debian image"],
  [{ database: { image: 'mirror.example/postgres:17.2-alpine3.21' } }, 'must be a Debian image'],
  [{ database: { kind: 'cloudNativePg', instances: 2 } }, 'database.instances is 2, but must be a whole number from 3'],
  [{ gateway: { replicas: 0 } }, 'gateway.replicas is 0, but must be a whole number from 1'],
  [{ gateway: { image: 'envoyproxy/envoy:distroless-v1.40.0' } }, 'must have bash'],
  [{ gateway: { replicas: 3, autoscaling: { max: 5 } } }, 'gateway.replicas is 3, but must be left out'],
  [{ identity: { autoscaling: { max: 1 } } }, 'identity.autoscaling.max is 1, but must be at least min'],
  [{ identity: { autoscaling: {} } }, 'identity.autoscaling.max is missing'],
  [{ identity: { resources: { memory: '512m' } } }, "memory is '512m', but must be a size such as '256Mi'"],
  [{ identity: { resources: { cpu: '0' } } }, "cpu is '0', but must be CPU as text"],
  [{ identity: { resources: { cpu: '1', cpuLimit: '500m' } } }, "cpuLimit is '500m', but must be at least cpu (1)"],
  [{ identity: { resources: { memoryLimit: '32Mi' } } }, "memoryLimit is '32Mi', but must be at least memory"],
  [{ identity: { environment: { JWT_EXPIRATION: '15m' } } }, "JWT_EXPIRATION is '15m', but must be a whole number"],
  [{ database: { kind: 'rds' } }, "database.kind is 'rds', but must be 'bundled' or 'external'"],
  [{ database: { kind: 'external', backup: {} } }, 'database.backup is not a setting'],
  [{ database: { kind: 'external', ca: './ca.pem' } }, "database.ca is './ca.pem', but must be the text of a PEM"],
  [{ database: { backup: { schedule: 'nightly' } } }, "schedule is 'nightly', but must be five cron fields"],
  [{ database: { backup: { timeZone: 'Bogota' } } }, "timeZone is 'Bogota', but must be a time zone"],
  [{ siblings: { teams: { url: 'https://a.co/api' } } }, "siblings.teams.url is 'https://a.co/api', but must look"],
  [{ siblings: { teams: { url: 'https://a.co', port: 8 } } }, 'must not be given together with'],
  [{ siblings: { teams: { url: 'http://a.co', ca: CA } } }, 'needs an https url'],
  [{ networkPolicies: { identityCallers: [{ labels: {} }] } }, 'must give a namespace, labels or both'],
  [{ monitoring: { podMonitor: true } }, 'needs networkPolicies.metricsScrapers'],
])('mistake %# is refused in words that say where it is', (settings, words) => {
  expect(refusal(settings)).toContain(words);
});

test('all mistakes are listed at once', () => {
  expect(refusal({ namespace: 7, gateway: { concurrency: '2' }, colour: 'red' }).split('\n')).toHaveLength(4);
});

test.each([
  [{ siblings: { teams: { url: 'https://ana:hunter2@a.co' } } }, 'hunter2'],
  [{ database: { kind: 'external', url: 'postgres://ana:hunter2@db/identity' } }, 'hunter2'],
  [{ identity: { environment: { JWT_SECRET: 'hunter2' } } }, 'hunter2'],
  [{ tracing: { endpoint: 'https://ana:hunter2@a.co' } }, 'hunter2'],
  [{ database: 'postgres://ana:hunter2@db/identity' }, 'hunter2'],
  [{ database: { kind: 'external', ca: KEY } }, KEY.split('\n')[1]],
])('secret %# in the wrong place is refused without being repeated', (settings, secret) => {
  expect(refusal(settings)).not.toContain(secret);
});

test('a private key pasted along with a CA is left out', () => {
  const { database } = resolveSettings({
    database: { kind: 'external', ca: `${KEY}${CA.replaceAll('\n', '\r\n  ')}` },
  });
  expect(database.ca).toBe(new X509Certificate(CA).toString());
});
