import { defaultForward } from '../../charts/routing/defaults';
import { describeDestination, describeHeaders, describeLimits } from '../../charts/routing/describe';
import { literalOf } from '../../charts/routing/pattern';
import { pathOf } from '../../charts/routing/request-path';
import type { Forward, TableRoute } from '../../charts/routing/table';
import { loadRoutes, type RoutesSource } from '../project/load';
import { columns, type Report } from './report';

const HEADINGS = ['ID', 'METHODS', 'PATH', 'ACCESS', 'TO', 'NOTES'];

export function list(source: RoutesSource): Report {
  const { routes } = loadRoutes(source).table;
  return { data: routes.map(asJson), text: columns([HEADINGS, ...routes.flatMap(rows)]) };
}

function asJson(route: TableRoute) {
  const { id, builtIn, methods = null, paths, action } = route;
  const common = { id, builtIn, methods, paths: paths.map(({ text }) => text), public: route.public };
  if (action.kind !== 'forward') return { ...common, upstreams: [] };
  const { kind, targets, rewrite, rateLimit = null, ...rest } = action;
  const upstreams = targets.map(({ upstream: { name }, weight }) => ({ name, weight }));
  return { ...common, upstreams, rewrite: rewriteOf(route) ?? null, rateLimit, ...rest };
}

function rows(route: TableRoute): string[][] {
  const { id, builtIn, methods, paths, action } = route;
  const rewrite = rewriteOf(route);
  const notes = [
    ...(builtIn ? ['built in'] : []),
    ...(rewrite ? [`${rewrite.from} → ${rewrite.to}`] : []),
    ...(action.kind === 'forward' ? unusual(action) : []),
  ];
  const rest = [route.public ? 'public' : 'token', describeDestination(action), notes.join(', ')];
  return paths.map(({ text }, at) => (at === 0 ? [id, methods?.join(',') ?? 'any', text, ...rest] : ['', '', text]));
}

function rewriteOf({ action, paths }: TableRoute) {
  if (action.kind !== 'forward' || !action.rewrite) return undefined;
  const head = paths[0]?.segments.slice(0, action.rewrite.segments) ?? [];
  return { from: pathOf(head.flatMap((segment) => literalOf(segment) ?? [])) || '/', to: action.rewrite.to || '/' };
}

/** The settings that are not the default. */
function unusual(action: Forward): string[] {
  const settings = (forward: Forward) => ({ ...describeLimits(forward), ...describeHeaders(forward) });
  const usual = settings(defaultForward(action.targets));
  return Object.entries(settings(action)).flatMap(([name, value]) => (value === usual[name] ? [] : `${name} ${value}`));
}
