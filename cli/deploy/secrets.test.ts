import { loadAll } from 'js-yaml';
import { render } from '../../charts/kubernetes/testing/render';
import { secrets as makeSecrets } from './secrets';
import { refusal, useProject } from './testing/project';

const project = useProject();

function secrets(variables, config) {
  const { yaml, notes } = makeSecrets({ ...project.workspace(variables), config });
  const documents = loadAll(yaml);
  return {
    documents,
    notes: notes.join('\n'),
    values: Object.assign({}, ...documents.map(({ stringData }) => stringData)),
  };
}

test('with nothing set, the command prints every key that a pod waits for, and nothing but YAML', () => {
  const printed = loadAll(project.techcup(['secrets']).stdout).flatMap(({ metadata, stringData }) =>
    Object.keys(stringData).map((key) => `${metadata.namespace}/${metadata.name}/${key}`),
  );
  const awaited = Object.values(render({ database: { backup: {} } }).pods)
    .flatMap(({ containers }) => containers[0].env.flatMap(({ valueFrom }) => valueFrom?.secretKeyRef ?? []))
    .filter(({ optional }) => !optional)
    .map(({ name, key }) => `techcup/${name}/${key}`);
  expect(awaited).not.toHaveLength(0);
  expect(printed).toEqual(expect.arrayContaining(awaited));
});

test('made-up secrets are new each time, and none is shown beside the YAML', () => {
  const [first, second] = [secrets(), secrets()];
  expect(Object.keys(first.values).filter((key) => first.values[key] === second.values[key])).toEqual(['ADMIN_EMAIL']);
  expect(Object.values(first.values).filter((value) => first.notes.includes(value))).toEqual([]);
  expect(first.notes).toContain('kubectl -n techcup get secret techcup-admin');
});

test('given values arrive byte for byte, from the environment or from .env', () => {
  const given = {
    JWT_SECRET: ` a key with ñ, 'quotes' and "more": #${'x'.repeat(200)}`,
    JWT_EXTRA_SECRETS: `${'a'.repeat(32)},${'b'.repeat(32)}`,
    INTERNAL_SECRET: '0123456701234567',
    ADMIN_DEFAULT_PASSWORD: '1_000_000',
  };
  project.write('.env', 'ADMIN_EMAIL=ana@example.edu\n');
  const { values, notes } = secrets(given);
  expect(values).toMatchObject({ ...given, ADMIN_EMAIL: 'ana@example.edu' });
  expect(notes).toMatch(/Taken from the environment or \.env: JWT_SECRET, .*ADMIN_EMAIL/);
});

test('an extra key with a comma in it stays one key', () => {
  const JWT_EXTRA_SECRETS = JSON.stringify([`${'a'.repeat(20)},${'b'.repeat(20)}`]);
  expect(secrets({ JWT_EXTRA_SECRETS }).values).toMatchObject({ JWT_EXTRA_SECRETS });
});

test("the bundled database's URL has its password, and a developer's own DATABASE_URL is left out", () => {
  project.settings({ namespace: 'cup' }, 'staging.ts');
  const password = 'p@ss/word:with#marks%';
  const { values, notes } = secrets(
    { POSTGRES_PASSWORD: password, DATABASE_URL: 'postgres://localhost/dev' },
    'staging.ts',
  );
  const url = new URL(values.DATABASE_URL);
  expect([url.hostname, decodeURIComponent(url.password)]).toEqual([
    'identity-postgres.cup.svc.cluster.local',
    password,
  ]);
  expect(notes).toContain('DATABASE_URL is not used');
});

test('an external database needs its URL, and no password of ours', async () => {
  project.settings({ database: { kind: 'external' } });
  expect(await refusal(secrets)).toContain('DATABASE_URL is required, since the settings say');
  expect(await refusal(() => secrets({ DATABASE_URL: 'jdbc:postgresql://db/identity' }))).toContain(
    'must look like postgres://',
  );
  const DATABASE_URL = 'postgresql://ana:secret@db.example:6432/identity?sslmode=verify-full';
  expect(secrets({ DATABASE_URL }).documents.map(({ stringData }) => stringData)).toContainEqual({ DATABASE_URL });
});

test('a new install gets a data key, and a Secret for mail or OIDC only with something in it', () => {
  const names = ({ documents }) => documents.map(({ metadata }) => metadata.name);
  expect(Buffer.from(secrets().values.DATA_KEY, 'base64url')).toHaveLength(32);
  expect(names(secrets()).join()).not.toMatch(/mail|oidc/);
  const given = { SMTP_URL: 'smtps://ana:secret@mail.example.edu', OIDC_CLIENT_SECRET: 'from the provider' };
  expect(secrets(given).values).toMatchObject(given);
  expect(names(secrets(given))).toEqual(expect.arrayContaining(['techcup-mail', 'techcup-oidc']));
});

test('what a feature still lacks is named, be it a secret or a setting', () => {
  project.settings({
    ingress: { host: 'a.edu' },
    identity: { environment: { OIDC_ISSUER: 'https://id.a.edu', OIDC_CLIENT_ID: 'cup' } },
  });
  expect(secrets({ SMTP_URL: 'smtps://mail.a.edu' }).notes.match(/^Identity does not start.*/gm)).toEqual([
    'Identity does not start with SMTP_URL and no MAIL_FROM in identity.environment.',
    'Identity does not start with OIDC_ISSUER and no OIDC_CLIENT_SECRET.',
  ]);
});

test("CloudNativePG's login is left to its operator", () => {
  project.settings({ database: { kind: 'cloudNativePg' } });
  const { documents, notes } = secrets({ DATABASE_URL: 'postgres://localhost/dev' });
  expect(documents.map(({ metadata }) => metadata.name)).not.toContain('techcup-database');
  expect(notes).toContain('DATABASE_URL is not used');
});

test('a value too long for a pod to start with is refused by name', async () => {
  expect(await refusal(() => secrets({ JWT_SECRET: 'x'.repeat(140_000) }))).toContain('JWT_SECRET is too long');
});

test.each([
  ['SMTP_URL', 'mail.example.edu:25'],
  ['DATA_KEY', 'too short a key'],
  ['JWT_SECRET', 'too short a key'],
  ['JWT_EXTRA_SECRETS', `${'a'.repeat(32)},short-one`],
  ['INTERNAL_SECRET', 'no header can carry ñ unchanged'],
  ['ADMIN_EMAIL', 'not an email'],
  ['ADMIN_DEFAULT_PASSWORD', 'seven77'],
  ['ADMIN_DEFAULT_PASSWORD', 'ñ'.repeat(37)],
])('a %s that would stop a pod is refused by name', async (name, value) => {
  const message = await refusal(() => secrets({ [name]: value }));
  expect(message).toContain(name);
  expect(message).not.toContain(value);
});
