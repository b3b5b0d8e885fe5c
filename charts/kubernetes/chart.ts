import { App, Chart, Yaml } from 'cdk8s';
import { Deployment, StatefulSet } from 'cdk8s-plus-27';
import type { Construct } from 'constructs';
import { resolveSettings, type Settings } from '../deployment/settings';
import { compileRoutes } from '../routing/compile';
import type { Routes } from '../routing/route';
import { addGateway } from './gateway';
import { addIdentity } from './identity';
import { addMonitoring } from './monitoring';
import { EXT_AUTHZ, GATEWAY, IDENTITY } from './names';
import { addNamespace } from './namespace';
import { addNetworkPolicies } from './network-policies';
import { addExtAuthz } from './node-services';
import { addDatabase } from './postgres';
import { checkSystem, type System } from './system';

/** By file. kubectl applies a folder in the order of the names, and no pod should start before its policy. */
const PARTS = {
  '00-namespace.yaml': addNamespace,
  '10-network-policies.yaml': addNetworkPolicies,
  '20-postgres.yaml': addDatabase,
  '30-identity.yaml': addIdentity,
  '40-ext-authz.yaml': addExtAuthz,
  '50-gateway.yaml': addGateway,
  '60-monitoring.yaml': addMonitoring,
};

export interface TechcupChartProps {
  /** What routes.ts exports. */
  routes: Routes;
  /** What settings.ts exports. Default: every setting's own. */
  settings?: Settings;
}

/**
 * All that `techcup synth` writes, as one chart for your own cdk8s app. Throws on a mistake in the routes or settings.
 *
 * @example
 * import { App } from 'cdk8s';
 * import { defineRoutes, identity, route, TechcupChart } from 'techcup-gateway';
 *
 * const routes = defineRoutes([route({ id: 'identity', path: '/api/identity/**', to: identity })]);
 * const app = new App();
 * const chart = new TechcupChart(app, 'front-door', { routes, settings: { namespace: 'football' } });
 * chart.identity.addContainer({ name: 'sql-proxy', image: 'registry.example.edu/sql-proxy:2' });
 * app.synth();
 */
export class TechcupChart extends Chart {
  /** Envoy. Like the others, it is a cdk8s-plus workload, which takes sidecars, volumes and variables. */
  readonly gateway: Deployment;
  readonly extAuthz: Deployment;
  readonly identity: Deployment;
  /** The bundled database, where the settings have one. */
  readonly postgres?: StatefulSet;

  constructor(scope: Construct, id: string, { routes, settings = {} }: TechcupChartProps) {
    const system = { table: compileRoutes(routes), settings: resolveSettings(settings) };
    checkSystem(system);
    super(scope, id, { namespace: system.settings.namespace });
    for (const addPart of Object.values(PARTS)) addPart(this, system);
    this.gateway = deploymentOf(this, GATEWAY);
    this.extAuthz = deploymentOf(this, EXT_AUTHZ);
    this.identity = deploymentOf(this, IDENTITY);
    this.postgres = this.node.children.find((child) => child instanceof StatefulSet);
  }
}

function deploymentOf(chart: Chart, name: string): Deployment {
  const child = chart.node.findChild(name);
  if (child instanceof Deployment) return child;
  throw new Error(`${name} is not a Deployment.`);
}

/** The YAML of each file that has something in it, by its name. */
export function renderManifests(system: System): Map<string, string> {
  checkSystem(system);
  const files = new Map<string, string>();
  for (const [file, addPart] of Object.entries(PARTS)) {
    const chart = new Chart(new App(), 'techcup', { namespace: system.settings.namespace });
    addPart(chart, system);
    const resources: unknown[] = chart.toJson();
    if (resources.length > 0) files.set(file, Yaml.stringify(...resources));
  }
  return files;
}
