import { compileRoutes } from '../../charts/routing/compile';
import { diffTables, type Change } from '../../charts/routing/diff';
import { EVERY_METHOD } from '../../charts/routing/trie';
import type { Environment } from '../../common/settings';
import { loadRoutesAt } from '../project/history';
import { loadRoutes, type RoutesSource } from '../project/load';
import type { Report } from './report';

const HEADINGS: Record<Change['kind'], string> = {
  'newly-public': 'Newly public',
  'newly-protected': 'Newly protected',
  gone: 'Gone',
  rerouted: 'Rerouted',
  added: 'New, with a token',
  limits: 'Other limits',
  headers: 'Other headers',
};

const REFUSAL = 'Some requests became public. If that is meant, run this again with --allow-public.';

export function diff(request: RoutesSource & { ref: string; allowPublic?: boolean; environment: Environment }): Report {
  const { ref, allowPublic } = request;
  const after = loadRoutes(request).table;
  const before = loadRoutesAt(request);
  const changes = diffTables({ before: before ?? compileRoutes([]), after });
  return {
    data: changes,
    text: changes.map(describe).join('\n\n') || `Nothing changes for any request since ${ref}.`,
    note: before ? undefined : `There is no routes file at ${ref}, so every route counts as new.`,
    failure: !allowPublic && changes.some(({ kind }) => kind === 'newly-public') ? REFUSAL : undefined,
  };
}

function describe({ kind, methods, pattern, before, after, details, example }: Change): string {
  return [
    `${HEADINGS[kind]}: ${methods.length === EVERY_METHOD.length ? 'any method on' : methods.join(', ')} ${pattern}`,
    `example: ${example.method} ${example.path}`,
    `route: ${[...new Set([before ?? 'none', after ?? 'none'])].join(' → ')}`,
    ...details,
  ].join('\n  ');
}
