import { resolve } from 'node:path';
import { compileRoutes } from '../../charts/routing/compile';
import type { Routes } from '../../charts/routing/route';
import type { RouteTable } from '../../charts/routing/table';
import { projectFile } from './files';
import { loadModule } from './module';

export { loadModule };

/** `files` are all that it read, for watching. Throws a UsageError with every finding. */
export function loadRoutes({ cwd, file }: { cwd: string; file?: string }): { table: RouteTable; files: string[] } {
  const { exports, files } = loadModule(resolve(cwd, file ?? projectFile(cwd, 'routes.ts')));
  return { table: compileRoutes(exports.default as Routes), files };
}
