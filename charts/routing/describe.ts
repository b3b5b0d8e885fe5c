// A route's settings in words. Two that act alike read alike, so `diff` compares these.
import type { Forward, TableRoute } from './table';
import { formatDuration, formatSize } from './units';

export const activeTargets = ({ targets }: Forward): Forward['targets'] => targets.filter(({ weight }) => weight > 0);

export function describeDestination(action: TableRoute['action']): string {
  if (action.kind === 'answer') return 'the gateway';
  if (action.kind === 'deny') return '403';
  const targets = activeTargets(action).toSorted((a, b) => (a.upstream.name < b.upstream.name ? -1 : 1));
  const total = targets.reduce((sum, { weight }) => sum + weight, 0);
  const share = (weight: number) => (weight === total ? '' : ` ${Number(((100 * weight) / total).toPrecision(6))}%`);
  return targets.map(({ upstream: { name, port }, weight }) => `${name}:${port}${share(weight)}`).join(' + ');
}

export function describeLimits({ timeoutMs, retries, bodyLimitBytes, rateLimit }: Forward): Record<string, string> {
  return {
    timeout: formatDuration(timeoutMs),
    retries: String(retries),
    bodyLimit: formatSize(bodyLimitBytes),
    rateLimit: rateLimit ? `${rateLimit.requests} per ${formatDuration(rateLimit.perMs)}` : 'none',
  };
}

export function describeHeaders({ cookies, requestHeaders, responseHeaders }: Forward): Record<string, string> {
  const each = (direction: string, headers: Forward['requestHeaders']) =>
    Object.entries(headers).map(([name, value]) => [`${direction} header ${name}`, `'${value}'`] as const);
  return {
    cookies: cookies ? 'passed on' : 'dropped',
    ...Object.fromEntries([...each('request', requestHeaders), ...each('response', responseHeaders)]),
  };
}
