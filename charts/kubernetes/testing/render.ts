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
    envoyConfig: configParts.flatMap(({ data }) => Object.values(data)).join(''),
  };
}
