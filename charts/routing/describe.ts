// A route's settings in words. Two that act alike read alike, so `diff` compares these.
import { ROLES } from '../../common/roles';
import type { Forward, TableRoute } from './table';
import { formatDuration, formatSize } from './units';

export const activeTargets = ({ targets }: Forward): Forward['targets'] => targets.filter(({ weight }) => weight > 0);

/** The upstreams that get requests without the internal secret. */
export const withoutSecret = (forward: Forward): string[] =>
  activeTargets(forward)
    .flatMap(({ upstream }) => (upstream.internalSecret === false ? upstream.name : []))
    .sort();

export function describeAccess({ action, public: open, roles = ROLES }: TableRoute): Record<'token' | 'roles', string> {
  const listed = roles.length === ROLES.length ? 'any' : roles.join(', ');
  return { token: open ? 'not needed' : 'needed', roles: action.kind === 'deny' ? 'nobody' : listed };
}

export function describeDestination(action: TableRoute['action']): string {
  if (action.kind === 'answer') return 'the gateway';
  if (action.kind === 'deny') return '403';
  const targets = activeTargets(action).toSorted((a, b) => (a.upstream.name < b.upstream.name ? -1 : 1));
  const total = targets.reduce((sum, { weight }) => sum + weight, 0);
  const share = (weight: number) => (weight === total ? '' : ` ${Number(((100 * weight) / total).toPrecision(6))}%`);
  return targets.map(({ upstream: { name, port }, weight }) => `${name}:${port}${share(weight)}`).join(' + ');
}

export function describeLimits({
  timeoutMs,
  retries,
  bodyLimitBytes,
  rateLimit,
  stream,
}: Forward): Record<string, string> {
  return {
    timeout: formatDuration(timeoutMs),
    retries: String(retries),
    bodyLimit: formatSize(bodyLimitBytes),
    rateLimit: rateLimit ? `${rateLimit.requests} per ${formatDuration(rateLimit.perMs)}` : 'none',
    ...(stream && { stream: 'WebSockets and events' }),
  };
}

export function describeHeaders(forward: Forward): Record<string, string> {
  const { cookies, requestHeaders, responseHeaders } = forward;
  const withheld = withoutSecret(forward);
  const each = (direction: string, headers: Forward['requestHeaders']) =>
    Object.entries(headers).map(([name, value]) => [`${direction} header ${name}`, `'${value}'`] as const);
  return {
    cookies: cookies ? 'passed on' : 'dropped',
    'internal secret': withheld.length > 0 ? `not sent to ${withheld.join(', ')}` : 'sent',
    ...Object.fromEntries([...each('request', requestHeaders), ...each('response', responseHeaders)]),
  };
}
