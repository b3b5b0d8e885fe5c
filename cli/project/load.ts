import { resolve } from 'node:path';
import { compileRoutes } from '../../charts/routing/compile';
import type { RouteTable } from '../../charts/routing/table';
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
export function loadRoutes(source: RoutesSource): { table: RouteTable; files: string[] } {
  const { exports, files, locate } = loadModule(routesFile(source), { cwd: source.cwd });
  return { table: compileRoutes(exports.default, { locate }), files };
}
