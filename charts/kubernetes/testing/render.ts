import { basename, dirname } from 'node:path';
import { loadAll } from 'js-yaml';
import { resolveSettings } from '../../deployment/settings';
import ourRoutes from '../../routes';
import { compileRoutes } from '../../routing/compile';
import { renderManifests } from '../chart';

export const renderFiles = (settings = {}, routes = ourRoutes) =>
  renderManifests({ table: compileRoutes(routes), settings: resolveSettings(settings) });

/** The manifests as objects, in the order in which kubectl applies them. */
export function render(settings, routes) {
  const all = [...renderFiles(settings, routes)].sort().flatMap(([, yaml]) => loadAll(yaml));
  const ofKind = (kind) => all.filter((resource) => resource.kind === kind);
  const pods = Object.fromEntries(
    all.flatMap(({ metadata, spec }) => {
      const template = (spec?.jobTemplate?.spec ?? spec)?.template;
      return template ? [[metadata.name, template.spec]] : [];
    }),
  );
  const configParts = ofKind('ConfigMap').filter(({ metadata }) => metadata.name.startsWith('gateway-config'));
  return {
    all,
    ofKind,
    pods,
    one: (kind, name) => ofKind(kind).find(({ metadata }) => metadata.name === name),
    variablesOf: (name) =>
      Object.fromEntries(pods[name].containers[0].env.map(({ name, value, valueFrom }) => [name, value ?? valueFrom])),
    /** The text that a pod finds at this path, from a ConfigMap. */
    fileOf(name, path) {
      const mount = pods[name].containers[0].volumeMounts.find(({ mountPath }) => mountPath === dirname(path));
      const { configMap } = pods[name].volumes.find((volume) => volume.name === mount.name);
      return ofKind('ConfigMap').find(({ metadata }) => metadata.name === configMap.name).data[basename(path)];
    },
    envoyConfig: configParts.flatMap(({ data }) => Object.values(data)).join(''),
  };
}
