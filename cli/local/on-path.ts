import { existsSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import type { Environment } from '../../common/settings';

/** Each program of that name on PATH, in its order. */
export const onPath = (name: string, { PATH = '' }: Environment): string[] =>
  PATH.split(delimiter)
    .map((folder) => resolve(folder, name))
    .filter((path) => existsSync(path));
