import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { packages } from '../package-lock.json';
import { ROOT } from './deploy/testing/project';
import { freePort } from './local/ports';

/** Stands for what esbuild's install script fetches when its optional package is missing. */
const ESBUILD = { ESBUILD_BINARY_PATH: join(ROOT, 'node_modules/esbuild/bin/esbuild') };

/** esbuild looks for its program in a thread that follows links, and so would find the checkout's. */
const COPIED = ['package.json', 'dist', 'charts/routes.ts', 'charts/settings.ts', 'node_modules/esbuild'];

let cwd;

// The package as `npm install --omit=optional --ignore-scripts` leaves it, made of links and with no registry.
beforeAll(() => {
  cwd = realpathSync(mkdtempSync(join(tmpdir(), 'techcup-lean-')));
  for (const path of COPIED) cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  for (const [path, { dev, optional, devOptional }] of Object.entries(packages)) {
    const isTopLevel = path.lastIndexOf('node_modules/') === 0;
    if (!isTopLevel || dev || optional || devOptional || COPIED.includes(path)) continue;
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    symlinkSync(join(ROOT, path), join(cwd, path));
  }
});
afterAll(() => rmSync(cwd, { recursive: true }));

function techcup(command, settings = ESBUILD) {
  const { PATH, HOME, ENVOY_BIN, XDG_CACHE_HOME } = process.env;
  const env = { PATH, HOME, ENVOY_BIN, XDG_CACHE_HOME, ...settings };
  const args = ['--preserve-symlinks', 'dist/cli/main.js', ...command.split(' ')];
  return spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8', timeout: 50_000 });
}

test.each([
  ['synth', 'k8s is up to date'],
  ['routes check', 'Found no mistakes'],
  ['secrets', 'JWT_SECRET'],
])('%s works without the optional packages', (command, output) => {
  expect(techcup(command)).toMatchObject({ status: 0, stdout: expect.stringContaining(output) });
});

test('up says how to get a database', async () => {
  expect(techcup('up', { ...ESBUILD, PORT: `${await freePort()}` })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^techcup: .*`npm install --include=optional`, or set DATABASE_URL.*\n$/),
  });
});

test("where no install script ran, the command names esbuild's", () => {
  const { status, stderr } = techcup('routes check', {});
  const [, script] = /^techcup: esbuild.*run `node "(.+)"`\.\n$/.exec(stderr);
  expect([status, existsSync(script)]).toEqual([1, true]);
});
