import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { UsageError } from '../../../common/settings';

export const ROOT = resolve(__dirname, '../../..');

/** For each test, a folder with our routes and empty settings, on a machine that has no Envoy. */
export function useProject() {
  let cwd;
  const path = (file) => join(cwd, file);
  const write = (file, text) => writeFileSync(path(file), text);
  const settings = (value, file = 'settings.ts') => write(file, `export default ${JSON.stringify(value)};`);
  const workspace = (variables) => ({ cwd, environment: { XDG_CACHE_HOME: cwd, ...variables } });
  const techcup = (args, variables) =>
    spawnSync(process.execPath, [join(ROOT, 'dist/cli/main.js'), ...args], {
      cwd,
      env: workspace(variables).environment,
      encoding: 'utf8',
    });

  beforeEach(() => {
    cwd = mkdtempSync(join(tmpdir(), 'techcup-project-'));
    copyFileSync(join(ROOT, 'charts/routes.ts'), path('routes.ts'));
    settings({});
  });
  afterEach(() => rmSync(cwd, { recursive: true }));
  return { path, write, settings, workspace, techcup };
}

/** The message of the UsageError that `attempt` must throw. */
export async function refusal(attempt) {
  const outcome = await (async () => attempt())().catch((error) => error);
  expect(outcome).toBeInstanceOf(UsageError);
  return outcome.message;
}
