import * as kplus from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { dump } from 'js-yaml';
import type { ResolvedSettings } from '../deployment/settings';
import { envoyBootstrap } from '../envoy/bootstrap';
import { gatewayOptions, privateCaFolder } from './addresses';
import { caMount, configVolume, pieces } from './config-maps';
import { GATEWAY } from './names';
import type { System } from './system';

const FOLDER = '/etc/envoy';
const VOLUME = 'gateway-config';

/** How Envoy's config gets into its pod. */
export interface GatewayConfig {
  path: string;
  mounts: kplus.VolumeMount[];
  initContainer?: kplus.ContainerProps;
}

/** A large route table takes several ConfigMaps, which are joined before Envoy starts. */
export function addGatewayConfig(scope: Construct, system: System): GatewayConfig {
  const { file, text } = serialise(envoyBootstrap(gatewayOptions(system)));
  const path = `${FOLDER}/${file}`;
  const volumeOf = (name: string, piece: string) =>
    configVolume(scope, { name, component: GATEWAY, data: { [file]: piece } });
  const mountsWith = (volume: kplus.Volume) => [
    { path: FOLDER, volume, readOnly: true },
    ...privateCas(scope, system.settings),
  ];
  const parts = pieces(text);
  if (parts.length === 1) return { path, mounts: mountsWith(volumeOf(VOLUME, text)) };

  const joined = kplus.Volume.fromEmptyDir(scope, VOLUME, VOLUME);
  const sources = parts.map((part, index) => ({
    path: `/parts/${index}`,
    volume: volumeOf(`${VOLUME}-${index}`, part),
  }));
  const initContainer = {
    name: 'join-config',
    image: system.settings.gateway.image,
    command: ['sh', '-c', `cat ${sources.map((source) => `${source.path}/${file}`).join(' ')} > ${path}`],
    volumeMounts: [...sources, { path: FOLDER, volume: joined }],
  };
  return { path, mounts: mountsWith(joined), initContainer };
}

/** YAML while one ConfigMap holds it. Beyond that JSON, a route to a line, which Envoy reads in half the memory. */
function serialise(bootstrap: object): { file: string; text: string } {
  const json = JSON.stringify(bootstrap);
  const yaml = dump(JSON.parse(json), { lineWidth: -1 });
  if (pieces(yaml).length === 1) return { file: 'envoy.yaml', text: yaml };
  return { file: 'envoy.json', text: `${json.replaceAll(',{"name":', ',\n{"name":')}\n` };
}

function privateCas(scope: Construct, { siblings }: ResolvedSettings): kplus.VolumeMount[] {
  return Object.entries(siblings).flatMap(([sibling, { ca }], index) =>
    ca ? caMount(scope, { name: `gateway-ca-${index}`, component: GATEWAY, folder: privateCaFolder(sibling), ca }) : [],
  );
}
