import { join } from 'node:path';
import { startChild } from '../../cli/local/child';
import { freePort } from '../../cli/local/ports';
import { clientFor } from './client';

/** Runs the built service as a process of its own, without waiting for it. */
export async function spawnProcess(environment) {
  const [PORT, OPERATIONS_PORT] = [await freePort(), await freePort()];
  const lines = [];
  const child = startChild({
    name: 'identity',
    command: process.execPath,
    args: [join(__dirname, '../../dist/identity/main.js')],
    env: { ...environment, PORT, OPERATIONS_PORT },
    onLine: (line) => lines.push(line),
  });
  const operations = (path) => fetch(`http://127.0.0.1:${OPERATIONS_PORT}${path}`);
  const probe = (path) =>
    operations(path).then(
      ({ status }) => status,
      () => 'refused',
    );
  return {
    ...child,
    ...clientFor(`http://127.0.0.1:${PORT}`),
    lines,
    probe,
    ready: () => child.waitUntil(async () => (await probe('/readyz')) === 200),
    signal: (name) => process.kill(child.pid, name),
  };
}

export async function startProcess(environment) {
  const running = await spawnProcess(environment);
  await running.ready();
  return running;
}
