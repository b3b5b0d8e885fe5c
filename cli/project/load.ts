import { resolve } from 'node:path';
import { resolveSettings, type ResolvedSettings } from '../../charts/deployment/settings';
import { compileWithPlaces } from '../../charts/routing/compile';
import { findProjectFile, projectFile } from './files';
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

export interface SettingsSource {
  cwd: string;
  /** Default: the project's settings.ts. */
  config?: string;
}

export function loadSettings({ cwd, config }: SettingsSource): ResolvedSettings {
  const file = resolve(cwd, config ?? projectFile(cwd, 'settings.ts'));
  return resolveSettings(loadModule(file, { cwd }).exports.default);
}

/** For the commands that also work in a folder without settings.ts. */
export function loadSettingsOrDefaults({
  cwd,
  config = findProjectFile(cwd, 'settings.ts'),
}: SettingsSource): ResolvedSettings {
  return config === undefined ? resolveSettings({}) : loadSettings({ cwd, config });
}
