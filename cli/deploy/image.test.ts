import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from './testing/project';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

const PROGRAMS = ['identity/main.ts', 'ext-authz/main.ts', 'cli/main.ts', 'cli/stand-in/main.ts'];

const COMMANDS_FOR_A_POD = ['admin', 'keys', 'user'].map((name) => `cli/commands/${name}.ts`);

/** `restore --sessions-only` runs itself in a pod, with --local, and so reads no settings.ts there. */
const RESTORE_IN_A_POD = { entry: 'cli/operate/end-sessions.ts', neverLoadsLazily: 'cli/operate/cluster.ts' };

const loadsLazilyInAPod = (file) =>
  file.startsWith('cli/commands/') ? COMMANDS_FOR_A_POD.includes(file) : file !== RESTORE_IN_A_POD.neverLoadsLazily;

/** The packages that the image's programs load. Of the command's lazy imports, only those for a pod count. */
function loadedPackages() {
  const options = { bundle: true, packages: 'external', platform: 'node', outdir: 'unused', write: false };
  const { inputs } = buildSync({ ...options, absWorkingDir: ROOT, entryPoints: PROGRAMS, metafile: true }).metafile;
  const files = new Set([...PROGRAMS, RESTORE_IN_A_POD.entry]);
  const packages = new Set();
  for (const file of files) {
    for (const { path, kind, external } of inputs[file].imports) {
      if (kind === 'dynamic-import' && !loadsLazilyInAPod(file)) continue;
      // The command looks up files this way for `init` and the local stack alone.
      if (kind === 'require-resolve' && file.startsWith('cli/')) continue;
      if (!external) files.add(path);
      else if (!isBuiltin(path) && !path.startsWith('.')) packages.add(/^(@[^/]+\/)?[^/]+/.exec(path)[0]);
    }
  }
  return [...packages].sort();
}

test('the image keeps exactly the dependencies that its programs load', () => {
  const dropped = [...read('Dockerfile').matchAll(/\bdependencies\.(\S+)/g)].map(([, name]) => name);
  const kept = Object.keys(JSON.parse(read('package.json')).dependencies).filter((name) => !dropped.includes(name));
  expect(kept.sort()).toEqual(loadedPackages());
});
