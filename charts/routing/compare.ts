import { admitsMore } from './access';
import { activeTargets, describeAccess, describeDestination, describeHeaders, describeLimits } from './describe';
import { rewritePath } from './rewrite';
import type { TableRoute } from './table';

/** The gravest first. A request whose treatment changes in several ways has the first that fits. */
export const CHANGE_KINDS = [
  'newly-public',
  'newly-allowed',
  'newly-protected',
  'newly-restricted',
  'gone',
  'rerouted',
  'added',
  'limits',
  'headers',
] as const;

export interface Difference {
  kind: (typeof CHANGE_KINDS)[number];
  /** Each thing that differs, such as `timeout: 30s → 5s`. */
  details: string[];
}

/** Whether someone can now reach what they could not. Such a change needs a reviewer. */
export const opensAccess = ({ kind }: Difference): boolean => kind === 'newly-public' || kind === 'newly-allowed';

/** How one path fares under two routes, where no route means 404. Undefined if a request could not tell them apart. */
export function compare(path: string, before?: TableRoute, after?: TableRoute): Difference | undefined {
  if (!after) return before && { kind: 'gone', details: [`answer: ${summary(path, before)} → 404`] };
  if (!before) {
    const closed = after.action.kind === 'deny' ? 'newly-restricted' : 'added';
    const roles = after.roles ? [`roles: ${after.roles.join(', ')}`] : [];
    return {
      kind: after.public ? 'newly-public' : closed,
      details: [`answer: 404 → ${summary(path, after)}`, ...roles],
    };
  }

  const [was, is] = [aspects(path, before), aspects(path, after)];
  const bothForward = before.action.kind === 'forward' && after.action.kind === 'forward';
  const denied = [before, after].some(({ action }) => action.kind === 'deny');
  // A deny asks for no token, so only its roles are worth comparing.
  const access = denied
    ? changed({ roles: was.access.roles }, { roles: is.access.roles })
    : changed(was.access, is.access);
  const destination = changed(was.destination, is.destination);
  const limits = bothForward ? changed(was.limits, is.limits) : [];
  const headers = bothForward ? changed(was.headers, is.headers) : [];
  const details = [...access, ...destination, ...limits, ...headers];

  // An open door that leads somewhere new is as good as a new one.
  const exposesMore = after.public && is.reaches.some((endpoint) => !was.reaches.includes(endpoint));
  if (after.public && (!before.public || exposesMore)) return { kind: 'newly-public', details };
  if (admitsMore(after, before)) return { kind: 'newly-allowed', details };
  if (admitsMore(before, after))
    return { kind: before.public && !denied ? 'newly-protected' : 'newly-restricted', details };
  if (destination.length > 0) return { kind: 'rerouted', details };
  if (limits.length > 0) return { kind: 'limits', details };
  return headers.length > 0 ? { kind: 'headers', details } : undefined;
}

function aspects(path: string, route: TableRoute) {
  const { action } = route;
  const forward = action.kind === 'forward' ? action : undefined;
  const forwarded = forward ? rewritePath(path, forward) : path;
  return {
    access: describeAccess(route),
    destination: { upstream: describeDestination(action), path: forwarded },
    limits: forward ? describeLimits(forward) : {},
    headers: forward ? describeHeaders(forward) : {},
    reaches: forward ? activeTargets(forward).map(({ upstream: { name, port } }) => `${name}:${port}${forwarded}`) : [],
  };
}

function summary(path: string, route: TableRoute): string {
  const { destination } = aspects(path, route);
  return destination.path === path ? destination.upstream : `${destination.upstream} as ${destination.path}`;
}

function changed(before: Record<string, string>, after: Record<string, string>): string[] {
  return Object.keys({ ...before, ...after })
    .filter((name) => before[name] !== after[name])
    .map((name) => `${name}: ${before[name] ?? 'none'} → ${after[name] ?? 'none'}`);
}
