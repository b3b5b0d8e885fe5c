import { rmSync } from 'node:fs';
import { kubectl } from './kubectl';
import { currentRun } from './run';

export default async function teardown() {
  const { namespace, siblingNamespace, folder } = currentRun();
  rmSync(folder, { recursive: true, force: true });
  await kubectl(['delete', 'namespace', namespace, siblingNamespace, '--ignore-not-found', '--timeout=5m']);
}
