import { resolve } from 'node:path';
import { compileWithPlaces } from '../../charts/routing/compile';
import { projectFile } from './files';
import { loadModule } from './module';

export { loadModule };

export interface RoutesSource {
  cwd: string;
  /** Default: the project's routes.ts. */
  file?: string;
}

export const routesFile = ({ cwd, file }: RoutesSource): string => resolve(cwd, file ?? projectFile(cwd, 'routes.ts'));

/** `files` are all that it read, for watching. Throws a UsageError with every finding. */
export function loadRoutes(source: RoutesSource) {
  const { exports, files, locate } = loadModule(routesFile(source), { cwd: source.cwd });
  return { ...compileWithPlaces(exports.default, { locate }), files };
}
