import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { routesSource, useFolder } from '../../cli/project/testing/folder';

const MAIN = join(__dirname, '../../dist/cli/main.js');
const folder = useFolder();
const environment = () => ({ PATH: process.env.PATH, GIT_CEILING_DIRECTORIES: join(folder.path, '..') });
const read = (name) => readFileSync(join(folder.path, name), 'utf8');

function techcup(command, { subfolder = '.', env } = {}) {
  const options = { cwd: join(folder.path, subfolder), env: { ...environment(), ...env }, encoding: 'utf8' };
  return spawnSync(process.execPath, [MAIN, ...command.split(' ')], options);
}

function git(...args) {
  const author = ['-c', 'user.name=Ana', '-c', 'user.email=ana@x.co'];
  return execFileSync('git', [...author, ...args], { cwd: folder.path, env: environment(), encoding: 'utf8' });
}

function commit() {
  git('init', '--quiet');
  git('add', '--all');
  git('commit', '--quiet', '--allow-empty', '--message', 'Routes');
}

const TEAMS = "route({ id: 'teams', path: '/teams/**', to: teams })";
const ADMINS = "route({ id: 'admins', methods: ['DELETE'], path: '/teams/{id}', roles: ['ADMIN'], to: teams })";
const LOGO = "route({ id: 'logo', methods: ['GET'], path: '/teams/{id}/logo', public: true, to: teams })";

test.each(['init', 'routes', 'routes list', 'routes check', 'routes explain', 'routes diff'])(
  '%s --help has an example',
  (command) => {
    expect(techcup(`${command} --help`).stdout).toContain(`Example:\n  techcup ${command}`);
  },
);

describe('init', () => {
  test('writes files that pass the check, and keeps secrets out of git', () => {
    expect(techcup('init').status).toBe(0);
    expect(techcup('routes check')).toMatchObject({ status: 0, stdout: 'Found no mistakes.\n' });
    git('init', '--quiet');
    expect(git('check-ignore', '.env', '.techcup/secrets')).toBe('.env\n.techcup/secrets\n');
  });

  test('keeps what is there, however often it runs', () => {
    folder.write('routes.ts', 'mine');
    folder.write('.gitignore', '/node_modules\r\n.env');
    techcup('init');
    expect(techcup('init').stdout).toContain('Kept routes.ts');
    expect(read('routes.ts')).toBe('mine');
    expect(read('settings.ts')).toContain('defineSettings');
    expect(read('.gitignore')).toBe('/node_modules\r\n.env\n.techcup/\n');
  });
});

test('list shows each route, with what is unusual about it', () => {
  const old = "route({ id: 'old', path: '/old/**', to: teams, rewrite: { from: '/old', to: '/' }, timeout: '5s' })";
  folder.write('routes.ts', `${routesSource(LOGO, old)}console.log('from the routes file');`);
  expect(techcup('routes list').stdout).toMatch(/^old +any +\/old\/\*\* +token +teams:8083 +\/old → \/, timeout 5s$/m);
  expect(JSON.parse(techcup('routes list --json').stdout).slice(-2)).toMatchObject([
    { id: 'logo', methods: ['GET'], paths: ['/teams/{id}/logo'], public: true, upstreams: [{ name: 'teams' }] },
    { id: 'old', methods: null, rewrite: { from: '/old', to: '/' }, timeoutMs: 5000 },
  ]);
});

test('list and explain show who passes', () => {
  const live = "route({ id: 'live', path: '/live', stream: true, to: teams })";
  folder.write('routes.ts', routesSource(ADMINS, live, "route({ id: 'rest', path: '/**', deny: true })"));
  expect(techcup('routes list').stdout).toMatch(
    /^admins .* ADMIN +teams:8083\nlive .* stream .*\nrest .* nobody +403$/m,
  );
  expect(JSON.parse(techcup('routes list --json').stdout).slice(-3)).toMatchObject([
    { roles: ['ADMIN'], deny: false, stream: false },
    { roles: null, stream: true },
    { deny: true, upstreams: [] },
  ]);
  expect(techcup('routes explain DELETE /Teams/7/').stdout).toMatch(/^Roles +ADMIN: 403 for any other$/m);
  expect(techcup('routes explain GET /x').stdout).toMatch(/^Answer +403 forbidden/m);
});

describe('check', () => {
  test('reports the routes, the settings and FRONTEND_URL in one run', () => {
    folder.write('charts/routes.ts', routesSource(TEAMS, LOGO));
    folder.write('charts/settings.ts', "// origins: none\nexport default { origins: ['https://*.x.co'] };");
    folder.write('.env', 'FRONTEND_URL = "https://app.x.co/, https://x.co/app, *"');
    const { status, stdout, stderr } = techcup('routes check --json');
    expect(JSON.parse(stdout)).toMatchObject([
      { route: 'logo', place: 'charts/routes.ts:5:3', fix: 'Move it above teams, or remove it.' },
      { place: 'charts/settings.ts:2', problem: "origins[0] is 'https://*.x.co'." },
      { place: '.env', problem: "FRONTEND_URL cannot list 'https://x.co/app'." },
      { place: '.env', fix: expect.stringContaining('wildcard') },
    ]);
    expect(stderr).toContain('Found 4 mistakes.');
    expect(status).toBe(1);
  });

  test('finds a sibling in the settings that the routes do not have', () => {
    folder.write('routes.ts', routesSource(TEAMS));
    folder.write('settings.ts', 'export default { siblings: { taems: {} } };');
    expect(JSON.parse(techcup('routes check --json').stdout)).toMatchObject([
      { place: 'settings.ts:1', problem: expect.stringContaining('siblings.taems is not a sibling') },
    ]);
  });

  test('warns of a way round a guard, and still passes', () => {
    const old = "route({ id: 'old', path: '/old/**', to: teams, rewrite: { from: '/old', to: '/teams' } })";
    folder.write('routes.ts', routesSource(ADMINS, TEAMS, old));
    expect(techcup('routes check')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('routes.ts:4:3, route admins\n  Warning: DELETE /old/1 gets round it'),
    });
  });

  test('stops synth too', () => {
    techcup('init');
    folder.write('charts/routes.ts', routesSource(TEAMS, LOGO));
    expect(techcup('synth')).toMatchObject({ status: 1, stderr: expect.stringContaining('It can never match') });
  });
});

describe('explain', () => {
  beforeEach(() => folder.write('routes.ts', routesSource(LOGO, TEAMS)));

  test('says why a route wins, and what happens to the request', () => {
    const { stdout } = techcup('routes explain put /teams//7/logo');
    expect(stdout).toMatch(/^Read as +\/teams\/7\/logo$/m);
    expect(stdout).toMatch(/^Route +teams, /m);
    expect(stdout).toMatch(/^Not +logo, which takes the path, but not PUT$/m);
    expect(stdout).toMatch(/^Token +needed/m);
    expect(stdout).toContain('x-user-role: <from the token>');
  });

  test.each([
    ['http://localhost:8080/teams/ñ/logo?size=2', 'logo', true, 'teams', '/teams/%C3%B1/logo?size=2'],
    ['/actuator/health', 'gateway-health', true, null, null],
    ['/nowhere', null, false, null, null],
  ])('gives JSON for %s', (path, route, open, upstream, forwardedPath) => {
    const { status, stdout } = techcup(`routes explain GET ${path} --json`);
    expect({ status, ...JSON.parse(stdout) }).toMatchObject({
      status: 0,
      route,
      public: open,
      upstream,
      forwardedPath,
    });
  });

  test.each([
    ['FETCH /teams', 'is not a method'],
    ['GET teams', 'must start with a slash'],
  ])('refuses %s in one line', (request, message) => {
    const stderr = expect.stringMatching(new RegExp(`^techcup: .*${message}.*\n$`));
    expect(techcup(`routes explain ${request} --json`)).toMatchObject({ status: 1, stdout: '', stderr });
  });
});

describe('diff', () => {
  const kinds = ({ stdout }) => JSON.parse(stdout).map(({ kind }) => kind);

  test('fails a change that opens something, unless that is allowed, and leaves the index alone', () => {
    folder.write('routes.ts', routesSource(TEAMS));
    commit();
    folder.write('routes.ts', routesSource(LOGO, TEAMS));
    git('add', '--all');
    expect(techcup('routes diff')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Newly public: GET /teams/{id}/logo\n  example: GET /teams/1/logo'),
      stderr: expect.stringContaining('--allow-public'),
    });
    expect(techcup('routes diff --allow-public').status).toBe(0);
    expect(git('status', '--short')).toBe('M  routes.ts\n');
  });

  test('lets a reviewer accept single findings, each only as it was read', () => {
    const news = "route({ id: 'news', path: '/news/**', to: service({ name: 'news', port: 80 }) })";
    const wider = (roles) => ADMINS.replace("'ADMIN'", roles);
    folder.write('routes.ts', routesSource(ADMINS, TEAMS));
    commit();
    folder.write('routes.ts', routesSource(wider("'ADMIN', 'CAPTAIN'"), TEAMS, news));
    const [docs, roles, ...rest] = JSON.parse(techcup('routes diff --json').stdout);
    expect([docs.pattern, roles.kind, ...rest.map(({ id }) => id)]).toEqual([
      '/api/news/v3/api-docs',
      'newly-allowed',
      undefined,
    ]);
    expect(techcup(`routes diff --accept ${docs.id}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`--accept ${roles.id}, or`),
    });
    expect(techcup(`routes diff --accept ${docs.id} --accept ${roles.id}`).status).toBe(0);

    folder.write('routes.ts', routesSource(wider("'ADMIN', 'CAPTAIN', 'INVITED'"), TEAMS, news));
    expect(techcup(`routes diff --accept ${docs.id},${roles.id}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`No finding has the id ${roles.id}`),
    });
  });

  test('names the encoding of an old file that it would misread', () => {
    const source = routesSource(TEAMS.replace('/teams/**', '/año'));
    folder.write('routes.ts', Buffer.from(source, 'latin1'));
    commit();
    folder.write('routes.ts', source);
    expect(techcup('routes diff').stderr).toMatch(/routes at HEAD cannot be read.*routes.ts:4\n.*not UTF-8/s);
  });

  test('reads a data file as it was', () => {
    const entry = "route({ id: 'open', path: JSON.parse(readFileSync('open.json', 'utf8')), public: true, to: teams })";
    folder.write('routes.ts', `${routesSource(entry)}import { readFileSync } from 'node:fs';`);
    folder.write('open.json', '["/teams/logo"]');
    commit();
    folder.write('open.json', '["/teams/**"]');
    expect(techcup('routes diff')).toMatchObject({ status: 1, stdout: expect.stringContaining('Newly public') });
  });

  test('reads imported files as they were, for a project in a subfolder', () => {
    const entry = "route({ id: 'teams', path: '/teams', public: open, to: teams })";
    folder.write('gateway/charts/routes.ts', `${routesSource(entry)}import { open } from '../../shared';`);
    folder.write('shared.ts', 'export const open = true;');
    commit();
    folder.write('shared.ts', 'export const open = false;');
    commit();
    const result = techcup('routes diff HEAD~1 --json', { subfolder: 'gateway' });
    expect([result.status, ...kinds(result)]).toEqual([0, 'newly-protected']);
    expect(kinds(techcup('routes diff HEAD~1 --json --routes gateway/charts/routes.ts'))).toEqual(['newly-protected']);
  });

  test('shows nothing for a moved file with its routes in another order', () => {
    const other = "route({ id: 'other', path: '/other', to: identity })";
    folder.write('routes.ts', routesSource(TEAMS, other));
    commit();
    folder.write('routes.ts', routesSource(other, TEAMS));
    mkdirSync(join(folder.path, 'charts'));
    renameSync(join(folder.path, 'routes.ts'), join(folder.path, 'charts/routes.ts'));
    expect(techcup('routes diff --json')).toMatchObject({ status: 0, stdout: '[]\n' });
  });

  test('shows what mending a covered route opens', () => {
    folder.write('routes.ts', routesSource(TEAMS, LOGO));
    commit();
    folder.write('routes.ts', routesSource(LOGO, TEAMS));
    expect(kinds(techcup('routes diff --json'))).toEqual(['newly-public']);
  });

  test.each([
    ['before the first commit', () => git('init', '--quiet')],
    ['at a commit without the file', commit],
  ])('counts every route as new %s', (_name, prepare) => {
    prepare();
    folder.write('routes.ts', routesSource(LOGO, TEAMS));
    const result = techcup('routes diff --json');
    expect([result.status, ...kinds(result)]).toEqual([1, 'newly-public', 'added']);
    expect(result.stderr).toContain('There is no routes file at HEAD');
  });

  test('says why it cannot compare', () => {
    const expectRefusal = (command, message, options) =>
      expect(techcup(command, options)).toMatchObject({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(message),
      });
    folder.write('routes.ts', routesSource(TEAMS));
    expectRefusal('routes diff --json', /needs a git repository/);
    folder.write('routes.ts', 'export default [');
    commit();
    folder.write('routes.ts', routesSource(TEAMS));
    expectRefusal('routes diff mian', /git knows no commit 'mian'/);
    expectRefusal('routes diff', /The routes at HEAD cannot be read/);
    expectRefusal('routes diff', /needs git, which did not start/, { env: { PATH: folder.path } });
  });
});
