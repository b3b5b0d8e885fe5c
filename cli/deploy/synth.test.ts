import { appendFileSync, copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { provideEnvoy } from '../local/envoy-binary';
import { synth } from './synth';
import { refusal, ROOT, useProject } from './testing/project';

const project = useProject();
const read = (file) => readFileSync(project.path(file), 'utf8');
const run = async (options, variables) =>
  (await synth({ out: 'k8s', ...project.workspace(variables), ...options })).join('\n');

const ADDRESSES = {
  FRONTEND_URL: 'https://a.example/, https://b.example',
  TOURNAMENT_SERVICE_URL: 'https://cups.example',
};

test('the committed k8s/ is what `npm run synth` writes, whatever is in the environment', () => {
  const files = { '--out': 'k8s', '--config': 'charts/settings.ts', '--routes': 'charts/routes.ts' };
  const args = Object.entries(files).flatMap(([flag, file]) => [flag, join(ROOT, file)]);
  const { status, stdout, stderr } = project.techcup(['synth', '--check', ...args], {
    ...ADDRESSES,
    LOG_LEVEL: 'warn',
    PORT: '1',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Not used without --from-env: FRONTEND_URL, TOURNAMENT_SERVICE_URL.');
});

test('a pipeline gives the origins, the siblings and the image without editing a file', () => {
  project.techcup(
    ['synth', '--from-env', '--image', 'registry.example:5000/techcup:2', '--out', 'deep/out'],
    ADDRESSES,
  );
  expect(read('deep/out/30-identity.yaml')).toContain('value: https://a.example,https://b.example');
  expect(read('deep/out/40-ext-authz.yaml')).toContain('image: registry.example:5000/techcup:2');
  expect(read('deep/out/50-gateway.yaml')).toContain('sni: cups.example');
});

test('--check fails on what is out of date, and writes nothing', async () => {
  expect(project.techcup(['synth', '--check'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('out of date'),
  });
  expect(existsSync(project.path('k8s'))).toBe(false);
  await run();
  appendFileSync(project.path('k8s/30-identity.yaml'), '# by hand\n');
  expect(await refusal(() => run({ check: true }))).toContain('k8s is out of date (30-identity.yaml)');
  expect(read('k8s/30-identity.yaml')).toContain('# by hand');
});

test('a checkout with Windows line ends is up to date', async () => {
  await run();
  project.write('k8s/50-gateway.yaml', read('k8s/50-gateway.yaml').replaceAll('\n', '\r\n'));
  expect(await run({ check: true })).toContain('k8s is up to date');
});

test("a file that is no longer needed goes, and a team's own files stay, even a copy of ours", async () => {
  await run();
  project.write('k8s/70-mine.yaml', 'kind: ConfigMap\n');
  copyFileSync(project.path('k8s/20-postgres.yaml'), project.path('k8s/my-postgres.yaml'));
  project.settings({ database: { kind: 'external' } });
  expect(await refusal(() => run({ check: true }))).toContain('20-postgres.yaml');
  expect(await run()).toContain('Removed k8s/20-postgres.yaml');
  expect(readdirSync(project.path('k8s')).filter((file) => /mine|postgres/.test(file))).toEqual([
    '70-mine.yaml',
    'my-postgres.yaml',
  ]);
});

test("a team's own file with one of our names is not overwritten", async () => {
  mkdirSync(project.path('k8s'));
  project.write('k8s/00-namespace.yaml', 'kind: Namespace\n');
  expect(await refusal(run)).toContain('00-namespace.yaml was not written by synth');
  expect(readdirSync(project.path('k8s'))).toEqual(['00-namespace.yaml']);
});

test('Envoy checks the config when it is there, https siblings included', async () => {
  project.settings({
    siblings: {
      users: { url: 'https://users.example' },
      teams: { url: 'https://[::1]:8443', ca: rootCertificates[0] },
    },
  });
  expect(await run()).toContain('No Envoy was found');
  expect(await run({}, { ENVOY_BIN: await provideEnvoy(process.env) })).toContain('Envoy accepts its config.');
});

test('a route that can never match stops synth before it writes', async () => {
  project.write(
    'routes.ts',
    read('routes.ts').replace(/\]\);\s*$/, "route({ id: 'late', path: '/api/teams/7', to: teams })]);"),
  );
  expect(await refusal(run)).toContain('late');
  expect(existsSync(project.path('k8s'))).toBe(false);
});

test('a lifetime that identity would refuse at start is refused here', async () => {
  project.settings({ identity: { environment: { JWT_EXPIRATION: 900 } } });
  expect(await refusal(run)).toContain(
    'identity.environment.JWT_EXPIRATION is 900, but must be a whole number from 1000',
  );
});

test.each([
  [{ image: 'Not An Image' }, {}, "--image is 'Not An Image', but must be an image name"],
  [{ image: '' }, {}, 'must be an image name'],
  [{ out: 'routes.ts' }, {}, 'routes.ts is a file'],
  [{ out: 'routes.ts/k8s' }, {}, 'Cannot write to'],
  [{ config: 'missing.ts' }, {}, 'missing.ts'],
  [{ config: 'routes.ts' }, {}, 'the default export is'],
  [{ fromEnv: true }, { FRONTEND_URL: '*' }, 'FRONTEND_URL must look like'],
  [{ fromEnv: true }, { TEAMS_SERVICE_URL: 'teams:8083' }, 'TEAMS_SERVICE_URL must look like'],
])('%j with %j gets one clear message', async (options, variables, words) => {
  expect(await refusal(() => run(options, variables))).toContain(words);
});
