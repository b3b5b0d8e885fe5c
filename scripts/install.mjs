import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const lockedPackages = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {});

/** Runs `npm ci` unless node_modules already holds what the lock file names. */
export function installIfMissing() {
  const installed = lockedPackages('node_modules/.package-lock.json');
  const missing = Object.entries(lockedPackages('package-lock.json')).some(
    ([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
  );
  if (!missing) return;
  console.error('Installing dependencies…');
  // Standard output belongs to the command that follows: `secrets` pipes it into kubectl.
  execFileSync('npm', ['ci', '--include=dev'], { stdio: ['ignore', 2, 2] });
}
