import { activeTargets, describeDestination, describeHeaders, describeLimits } from './describe';
import { rewritePath } from './rewrite';
import type { TableRoute } from './table';

/** The gravest first. A request whose treatment changes in several ways has the first that fits. */
export const CHANGE_KINDS = [
  'newly-public',
  'newly-protected',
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

/** How one path fares under two routes, where no route means 404. Undefined if a request could not tell them apart. */
export function compare(path: string, before?: TableRoute, after?: TableRoute): Difference | undefined {
  if (!after) return before && { kind: 'gone', details: [`answer: ${summary(path, before)} → 404`] };
  if (!before) {
    return { kind: after.public ? 'newly-public' : 'added', details: [`answer: 404 → ${summary(path, after)}`] };
  }

  const [was, is] = [aspects(path, before), aspects(path, after)];
  const bothForward = before.action.kind === 'forward' && after.action.kind === 'forward';
  const access = changed(was.access, is.access);
  const place = changed(was.place, is.place);
  const limits = bothForward ? changed(was.limits, is.limits) : [];
  const headers = bothForward ? changed(was.headers, is.headers) : [];
  const details = [...access, ...place, ...limits, ...headers];

  // An open door that leads somewhere new is as good as a new one.
  const exposesMore = after.public && is.reaches.some((endpoint) => !was.reaches.includes(endpoint));
  if (after.public && (!before.public || exposesMore)) return { kind: 'newly-public', details };
  if (access.length > 0) return { kind: 'newly-protected', details };
  if (place.length > 0) return { kind: 'rerouted', details };
  if (limits.length > 0) return { kind: 'limits', details };
  return headers.length > 0 ? { kind: 'headers', details } : undefined;
}

function aspects(path: string, { public: open, action }: TableRoute) {
  const forward = action.kind === 'forward' ? action : undefined;
  const forwarded = forward ? rewritePath(path, forward) : path;
  return {
    access: { token: open ? 'not needed' : 'needed' },
    place: { upstream: describeDestination(action), path: forwarded },
    limits: forward ? describeLimits(forward) : {},
    headers: forward ? describeHeaders(forward) : {},
    reaches: forward ? activeTargets(forward).map(({ upstream: { name, port } }) => `${name}:${port}${forwarded}`) : [],
  };
}

function summary(path: string, route: TableRoute): string {
  const { place } = aspects(path, route);
  return place.path === path ? place.upstream : `${place.upstream} as ${place.path}`;
}

function changed(before: Record<string, string>, after: Record<string, string>): string[] {
  return Object.keys({ ...before, ...after })
    .filter((name) => before[name] !== after[name])
    .map((name) => `${name}: ${before[name] ?? 'none'} → ${after[name] ?? 'none'}`);
}
