import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from '../../common/settings';

export interface FileChange {
  file: string;
  /** Undefined for a file that is no longer needed. */
  contents?: string;
}

// It names the file, so that a copy under another name is its maker's to keep.
const heading = (file: string) => `# ${file} is written by \`techcup synth\`. Edit routes.ts or settings.ts instead.\n`;

/** What must change for the folder to hold these manifests. Files that synth did not write are none of its business. */
export function changesFor(folder: string, manifests: ReadonlyMap<string, string>): FileChange[] {
  const present = readFolder(folder);
  const isOurs = (file: string) => present.get(file)?.startsWith(heading(file));
  const foreign = [...manifests.keys()].find((file) => present.get(file) && !isOurs(file));
  if (foreign) throw new UsageError(`${join(folder, foreign)} was not written by synth. Move it, or use --out.`);

  const wanted = [...manifests].map(([file, yaml]) => ({ file, contents: heading(file) + yaml }));
  const stale = [...present.keys()].filter((file) => isOurs(file) && !manifests.has(file));
  return [...wanted.filter(({ file, contents }) => present.get(file) !== contents), ...stale.map((file) => ({ file }))];
}

export function applyChanges(folder: string, changes: FileChange[]): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const { file, contents } of changes) {
      if (contents === undefined) rmSync(join(folder, file));
      else writeFileSync(join(folder, file), contents);
    }
  } catch (cause) {
    throw new UsageError(`Cannot write to ${folder}: ${(cause as Error).message}`, { cause });
  }
}

function readFolder(folder: string): Map<string, string> {
  if (!existsSync(folder)) return new Map();
  if (!statSync(folder).isDirectory()) throw new UsageError(`${folder} is a file, and --out needs a folder.`);
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (entry) => entry.isFile() && entry.name.endsWith('.yaml'),
  );
  // Git on Windows checks files out with CRLF.
  return new Map(files.map(({ name }) => [name, readFileSync(join(folder, name), 'utf8').replaceAll('\r\n', '\n')]));
}
