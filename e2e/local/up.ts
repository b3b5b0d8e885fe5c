import { cpSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startChild } from '../../cli/local/child';
import { freePort } from '../../cli/local/ports';
import { send } from '../support/http';

const ROOT = join(__dirname, '..', '..');

/** A folder with this checkout's routes, and nothing else. */
export function newProject() {
  const cwd = mkdtempSync(join(tmpdir(), 'techcup-test-'));
  cpSync(join(ROOT, 'charts', 'routes.ts'), join(cwd, 'routes.ts'));
  return cwd;
}

/** Runs `techcup up` as a person would, with no settings but these. */
export async function up(cwd, environment = {}, ...flags) {
  const { PATH, HOME, ENVOY_BIN, XDG_CACHE_HOME } = process.env;
  const env = { PATH, HOME, ENVOY_BIN, XDG_CACHE_HOME, PORT: `${await freePort()}`, ...environment };
  const lines = [];
  const args = [join(ROOT, 'dist', 'cli', 'main.js'), 'up', ...flags];
  const child = startChild({
    name: 'up',
    command: process.execPath,
    args,
    cwd,
    env,
    onLine: (line) => lines.push(line),
  });
  const url = `http://127.0.0.1:${env.PORT}`;
  const output = () => lines.join('\n');
  return {
    ...child,
    port: env.PORT,
    output,
    started: () => child.waitUntil(() => output().includes('Ctrl-C')),
    send: (method, path, request) => send(url, { method, path, ...request }),
  };
}
