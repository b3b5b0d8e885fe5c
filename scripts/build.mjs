// Compiles the source into dist/, file by file and without checking types, so that it can run before every command.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { installIfMissing } from './install.mjs';

const ASSET = /\.(yaml|lua|sql|sh|css|svg|html|browser\.js)$/;
const NOT_SHIPPED = /\.test\.ts$|(^|\/)(testing|golden|node_modules)\//;
// The command loads these from source, so a mistake in them must not stop the build.
const EDITED_BY_USERS = ['charts/routes.ts', 'charts/routes.production.ts', 'charts/settings.ts'];

const filesIn = (folder) =>
  existsSync(folder) ? readdirSync(folder, { recursive: true }).map((file) => join(folder, file)) : [];

// A stack may be starting from dist/ at this moment: it must never see half a file.
function writeIfChanged(path, contents) {
  if (existsSync(path) && readFileSync(path).equals(contents)) return;
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, contents, { mode: contents[0] === 0x23 && contents[1] === 0x21 ? 0o755 : 0o644 });
  renameSync(draft, path);
}

const calledByInstall = process.argv.includes('--prepare');
if (!calledByInstall) installIfMissing();

const { build } = await import('esbuild');
const { include } = JSON.parse(readFileSync('tsconfig.json', 'utf8'));
const sources = include.flatMap(filesIn).filter((file) => !NOT_SHIPPED.test(file) && !EDITED_BY_USERS.includes(file));

const { outputFiles } = await build({
  entryPoints: sources.filter((file) => /\.tsx?$/.test(file) && !file.endsWith('.d.ts')),
  outdir: 'dist',
  outbase: '.',
  platform: 'node',
  format: 'cjs',
  target: 'node20.19',
  write: false,
});

const outputs = new Map([
  ...outputFiles.map(({ path, contents }) => [relative('.', path), contents]),
  ...sources.filter((file) => ASSET.test(file)).map((file) => [join('dist', file), readFileSync(file)]),
]);
for (const [path, contents] of outputs) writeIfChanged(path, contents);
for (const file of filesIn('dist')) if (/\.(js|sql)$/.test(file) && !outputs.has(file)) rmSync(file, { force: true });

// Only a package needs declarations, and `npm ci` never makes one.
if (calledByInstall && process.env.npm_command !== 'ci') {
  // npm never packs a lock file under its own name, and the Dockerfile needs it.
  writeIfChanged('dist/packed-lock.json', readFileSync('package-lock.json'));
  execFileSync('npx', ['tsc', '--declaration', '--emitDeclarationOnly', '--noCheck'], { stdio: ['ignore', 2, 2] });
}
