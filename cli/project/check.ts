import { readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { resolveSettings } from '../../charts/deployment/settings';
import { checkSystem } from '../../charts/kubernetes/system';
import { FindingsError, type Finding } from '../../charts/routing/findings';
import type { RouteTable } from '../../charts/routing/table';
import { findWaysRound } from '../../charts/routing/ways-round';
import { normaliseOrigin, UsageError, type Environment } from '../../common/settings';
import { withDotenv } from './dotenv';
import { findProjectFile } from './files';
import { loadModule, loadRoutes, type RoutesSource } from './load';

type Project = RoutesSource & { config?: string; environment: Environment };

/** Every finding in the routes, the settings and FRONTEND_URL. A mistake in one does not hide those of another. */
export function checkProject(project: Project): Finding[] {
  let table: RouteTable | undefined;
  const checkRoutes = () => {
    const loaded = loadRoutes(project);
    table = loaded.table;
    return findWaysRound(table).map(({ guard: { id }, ...mistake }): Finding => ({
      route: id,
      place: loaded.places.get(id) ?? null,
      ...mistake,
      warning: true,
    }));
  };
  return [checkRoutes, () => checkSettings(project, table), () => checkFrontendUrl(project)].flatMap((check) => {
    try {
      return check();
    } catch (error) {
      if (error instanceof FindingsError) return error.findings;
      throw error;
    }
  });
}

function checkSettings({ cwd, config }: Project, table: RouteTable | undefined): Finding[] {
  const file = config === undefined ? findProjectFile(cwd, 'settings.ts') : resolve(cwd, config);
  if (!file) return [];
  const { exports } = loadModule(file, { cwd });
  try {
    const settings = resolveSettings(exports.default);
    if (table) checkSystem({ table, settings });
    return [];
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    const [heading = '', ...mistakes] = error.message.split('\n  ');
    const source = readFileSync(file, 'utf8').split('\n');
    return (mistakes.length > 0 ? mistakes : [heading]).map((mistake) => {
      const [problem = '', rule] = mistake.replace(/\.$/, '').split(', but ');
      const setting = new RegExp(`^[^/]*\\b${/^\w*/.exec(mistake)?.[0] ?? ''}:`);
      const line = source.findIndex((text) => setting.test(text)) + 1;
      const place = relative(cwd, file) + (line > 0 ? `:${line}` : '');
      return { route: null, place, problem: `${problem}.`, fix: rule ? `It ${rule}.` : 'Correct it there.' };
    });
  }
}

function checkFrontendUrl({ cwd, environment }: Project): Finding[] {
  const origins = withDotenv(environment, cwd).FRONTEND_URL?.split(',') ?? [];
  return origins
    .map((text) => text.trim())
    .filter((text) => text && !normaliseOrigin(text))
    .map((text) => ({
      route: null,
      place: environment.FRONTEND_URL === undefined ? '.env' : 'the environment',
      problem: `FRONTEND_URL cannot list '${text.replace(/\/\/.*@/, '//…@')}'.`,
      fix: text.includes('*')
        ? 'List each origin: a wildcard would let other sites act with a person’s session.'
        : 'Write origins such as https://host or http://host:port, with no path, separated by commas.',
    }));
}
