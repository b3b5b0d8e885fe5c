import { isDeepStrictEqual } from 'node:util';
import { load } from 'js-yaml';
import { render } from '../kubernetes/testing/render';

const isObject = (value) => typeof value === 'object' && value !== null;

/** One route of ours may be several of Envoy's, with one name. */
function byName(list) {
  const key = ({ name }, at) => {
    const earlier = list.slice(0, at).filter((other) => other.name === name).length;
    return earlier > 0 ? `${name} (${earlier + 1})` : name;
  };
  return list.every((item) => item.name) && Object.fromEntries(list.map((item, at) => [key(item, at), item]));
}

/** Lists of named things are shown by name, and other lists of one length by position. */
function difference(before, after) {
  if (after === undefined) return 'REMOVED';
  if (!isObject(before) || !isObject(after)) return after;
  if (Array.isArray(after)) {
    if (byName(before) && byName(after)) return difference(byName(before), byName(after));
    if (before.length !== after.length || !after.every(isObject)) return after;
  }
  const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
  return Object.fromEntries(changed.map((key) => [key, difference(before[key], after[key])]));
}

/** Less the ConfigMaps, whose names and contents follow Envoy's config. */
function resources({ settings, routes }) {
  const kept = render(settings, routes).all.filter(({ kind }) => kind !== 'ConfigMap');
  const named = Object.fromEntries(kept.map((resource) => [`${resource.kind}/${resource.metadata.name}`, resource]));
  return JSON.parse(JSON.stringify(named).replace(/-[0-9a-f]{10}"/g, '-HASH"'));
}

const envoyConfig = ({ settings, routes }) =>
  load(render(settings, routes).envoyConfig.replace(/(?<="routesHash":")\w+/, 'HASH'));

/** What these settings and routes change in the default manifests. */
export const manifestChanges = (input) => difference(resources({}), resources(input));

export const envoyChanges = (before, after) => difference(envoyConfig(before), envoyConfig(after));
