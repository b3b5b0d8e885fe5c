import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { findProjectFile, type ProjectFileName } from './files';

const FILES: ProjectFileName[] = ['routes.ts', 'settings.ts'];

/** The first two hold secrets. */
const NOT_FOR_GIT = ['.techcup/', '.env', 'node_modules/'];

/** Writes what the folder lacks, changes nothing that it has, and returns what to tell the person. */
export function initProject(cwd: string): string[] {
  const templates = join(dirname(require.resolve('techcup-gateway/package.json')), 'charts');
  const [existing] = FILES.flatMap((name) => findProjectFile(cwd, name) ?? []);
  const folder = existing ? dirname(existing) : join(cwd, 'charts');
  mkdirSync(folder, { recursive: true });

  const report = FILES.map((name) => {
    const kept = findProjectFile(cwd, name);
    if (kept) return `Kept ${relative(cwd, kept)}, which is already there.`;
    const file = join(folder, name);
    writeFileSync(file, readFileSync(join(templates, name)), { flag: 'wx' });
    return `Wrote ${relative(cwd, file)}.`;
  });
  return [...report, ...keepOutOfGit(cwd)];
}

function keepOutOfGit(cwd: string): string[] {
  const file = join(cwd, '.gitignore');
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  const listed = text.split('\n').map((line) => line.trim().replace(/^\//, ''));
  const missing = NOT_FOR_GIT.filter((entry) => !listed.includes(entry) && !listed.includes(entry.replace('/', '')));
  if (missing.length === 0) return [];
  appendFileSync(file, `${text === '' || text.endsWith('\n') ? '' : '\n'}${missing.join('\n')}\n`);
  return [`Added ${missing.join(', ')} to .gitignore.`];
}
