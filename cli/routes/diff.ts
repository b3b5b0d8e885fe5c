import { createHash } from 'node:crypto';
import { opensAccess } from '../../charts/routing/compare';
import { compileRoutes } from '../../charts/routing/compile';
import { diffTables, type Change } from '../../charts/routing/diff';
import { EVERY_METHOD } from '../../charts/routing/trie';
import type { Environment } from '../../common/settings';
import { loadRoutesAt } from '../project/history';
import { loadRoutes, type RoutesSource } from '../project/load';
import type { Report } from './report';

const HEADINGS: Record<Change['kind'], string> = {
  'newly-public': 'Newly public',
  'newly-allowed': 'Open to more roles',
  'newly-protected': 'Newly protected',
  'newly-restricted': 'Open to fewer roles',
  gone: 'Gone',
  rerouted: 'Rerouted',
  added: 'New, with a token',
  limits: 'Other limits',
  headers: 'Other headers',
};

type Request = RoutesSource & { ref: string; accept?: string[]; allowPublic?: boolean; environment: Environment };

/** A change that opens access is a finding, with an id by which a reviewer accepts it. */
type Reviewed = Change & { id?: string; accepted?: boolean };

export function diff(request: Request): Report {
  const { ref, accept = [], allowPublic = false } = request;
  const after = loadRoutes(request).table;
  const before = loadRoutesAt(request);
  const changes = diffTables({ before: before ?? compileRoutes([]), after }).map((change): Reviewed => {
    const id = idOf(change);
    return opensAccess(change) ? { ...change, id, accepted: allowPublic || accept.includes(id) } : change;
  });
  const open = changes.filter(({ accepted }) => accepted === false);
  const stale = accept.filter((id) => !changes.some((change) => change.id === id));
  const notes = [
    ...(before ? [] : [`There is no routes file at ${ref}, so every route counts as new.`]),
    ...(stale.length > 0 ? [`No finding has the id ${stale.join(' or ')}: it is gone, or has changed.`] : []),
  ];
  return {
    data: changes,
    text: changes.map(describe).join('\n\n') || `Nothing changes for any request since ${ref}.`,
    note: notes.join('\n'),
    failure: open.length > 0 ? refusal(open) : undefined,
  };
}

/** Of all that a reviewer read, so an acceptance does not outlast a further change. Too long to be aimed at. */
function idOf({ kind, methods, pattern, details }: Change): string {
  return createHash('sha256')
    .update(JSON.stringify([kind, methods, pattern, details]))
    .digest('hex')
    .slice(0, 16);
}

function refusal(open: Reviewed[]): string {
  const what = open.every(({ kind }) => kind === 'newly-public') ? 'public' : 'open to more people';
  const ids = open.map(({ id }) => id).join();
  return `Some requests became ${what}. If that is meant, run this again with --accept ${ids}, or with --allow-public to accept whatever it finds.`;
}

function describe({ kind, methods, pattern, before, after, details, example, id, accepted }: Reviewed): string {
  return [
    `${HEADINGS[kind]}: ${methods.length === EVERY_METHOD.length ? 'any method on' : methods.join(', ')} ${pattern}`,
    `example: ${example.method} ${example.path}`,
    `route: ${[...new Set([before ?? 'none', after ?? 'none'])].join(' → ')}`,
    ...details,
    ...(id ? [`${accepted ? 'accepted' : 'to accept'}: ${id}`] : []),
  ].join('\n  ');
}
