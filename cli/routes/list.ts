import { defaultForward } from '../../charts/routing/defaults';
import { describeDestination, describeHeaders, describeLimits } from '../../charts/routing/describe';
import { rewriteOf } from '../../charts/routing/rewrite';
import type { Forward, PathPattern, TableRoute } from '../../charts/routing/table';
import { loadRoutes, type RoutesSource } from '../project/load';
import { columns, type Report } from './report';

const HEADINGS = ['ID', 'METHODS', 'PATH', 'ACCESS', 'TO', 'NOTES'];

export function list(source: RoutesSource): Report {
  const { routes } = loadRoutes(source).table;
  return { data: routes.map(asJson), text: columns([HEADINGS, ...routes.flatMap(rows)]) };
}

const texts = (patterns: readonly PathPattern[]) => patterns.map(({ text }) => text);

function asJson(route: TableRoute) {
  const { id, builtIn, methods = null, roles = null, paths, except, action } = route;
  const match = { methods, paths: texts(paths), ...(except && { except: texts(except) }) };
  const common = { id, builtIn, ...match, public: route.public, roles, deny: action.kind === 'deny' };
  if (action.kind !== 'forward') return { ...common, upstreams: [] };
  const { kind, targets, rewrite, rateLimit = null, stream = false, ...rest } = action;
  const upstreams = targets.map(({ upstream: { name }, weight }) => ({ name, weight }));
  return { ...common, upstreams, rewrite: rewriteOf(route) ?? null, rateLimit, stream, ...rest };
}

function rows(route: TableRoute): string[][] {
  const { id, builtIn, methods, paths, except, action } = route;
  const rewrite = rewriteOf(route);
  const notes = [
    ...(builtIn ? ['built in'] : []),
    ...(except ? [`but not ${texts(except).join(' or ')}`] : []),
    ...(rewrite ? [`${rewrite.from} → ${rewrite.to}`] : []),
    ...(action.kind === 'forward' ? unusual(action) : []),
  ];
  const rest = [access(route), describeDestination(action), notes.join(', ')];
  return paths.map(({ text }, at) => (at === 0 ? [id, methods?.join(',') ?? 'any', text, ...rest] : ['', '', text]));
}

function access({ action, public: open, roles }: TableRoute): string {
  if (action.kind === 'deny') return 'nobody';
  return open ? 'public' : (roles?.join(',') ?? 'token');
}

/** The settings that are not the default. */
function unusual(action: Forward): string[] {
  const settings = (forward: Forward) => ({ ...describeLimits(forward), ...describeHeaders(forward) });
  const usual: Record<string, string> = { ...settings(defaultForward(action.targets)), 'internal secret': 'sent' };
  return Object.entries(settings(action)).flatMap(([name, value]) => (value === usual[name] ? [] : `${name} ${value}`));
}
