import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '../../common/settings';

export type ProjectFileName = 'routes.ts' | 'settings.ts';

export function findProjectFile(cwd: string, name: ProjectFileName): string | undefined {
  return [resolve(cwd, 'charts', name), resolve(cwd, name)].find((file) => existsSync(file));
}

/** The absolute path of the file, in charts/ or in the folder itself. */
export function projectFile(cwd: string, name: ProjectFileName): string {
  const file = findProjectFile(cwd, name);
  if (file) return file;
  throw new UsageError(`There is no charts/${name} or ${name} in ${cwd}. Run \`techcup init\` to write one.`);
}
