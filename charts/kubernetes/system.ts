import { UsageError } from '../../common/settings';
import type { ResolvedSettings } from '../deployment/settings';
import type { RouteTable } from '../routing/table';
import { identity, type Upstream } from '../routing/upstream';
import { EXT_AUTHZ, GATEWAY, IDENTITY, POSTGRES } from './names';

/** All that the manifests are made from. */
export interface System {
  table: RouteTable;
  settings: ResolvedSettings;
}

/** The services in routes.ts, other than our own. */
export const siblingsOf = (table: RouteTable): Upstream[] =>
  table.upstreams.filter(({ name }) => name !== identity.name);

/** Refuses settings that do not fit the routes. */
export function checkSystem({ table, settings }: System): void {
  const known = siblingsOf(table).map(({ name }) => name);
  const unknown = Object.keys(settings.siblings)
    .filter((name) => !known.includes(name))
    .map((name) => `siblings.${name} is not a sibling in routes.ts, which has: ${known.join(', ') || 'none'}`);
  const taken = known
    .filter((name) => {
      const { url, service = name, namespace = settings.namespace } = settings.siblings[name] ?? {};
      return !url && namespace === settings.namespace && [GATEWAY, EXT_AUTHZ, IDENTITY, POSTGRES].includes(service);
    })
    .map((name) => `siblings.${name} leads to one of our own Services: give it another service or namespace`);
  const mistakes = [...unknown, ...taken];
  if (mistakes.length > 0) throw new UsageError(['The settings do not fit the routes:', ...mistakes].join('\n  '));
}
