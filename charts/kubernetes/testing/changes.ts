import { isDeepStrictEqual } from 'node:util';
import { render } from './render';

const isObject = (value) => typeof value === 'object' && value !== null;
const byName = (list) => list.every((item) => item.name) && Object.fromEntries(list.map((item) => [item.name, item]));

function difference(before, after) {
  if (after === undefined) return 'REMOVED';
  if (!isObject(before) || !isObject(after)) return after;
  if (Array.isArray(after)) return byName(before) && byName(after) ? difference(byName(before), byName(after)) : after;
  const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  return Object.fromEntries(changed.map((key) => [key, difference(before[key], after[key])]));
}

/** Less the ConfigMaps, whose names and contents follow Envoy's config. */
function resources(settings, routes) {
  const kept = render(settings, routes).all.filter(({ kind }) => kind !== 'ConfigMap');
  const named = Object.fromEntries(kept.map((resource) => [`${resource.kind}/${resource.metadata.name}`, resource]));
  return JSON.parse(JSON.stringify(named).replace(/-[0-9a-f]{10}"/g, '-HASH"'));
}

/** What these settings and routes change in the default manifests. Lists of named things are shown by name. */
export const changesBy = (settings, routes) => difference(resources(), resources(settings, routes));
