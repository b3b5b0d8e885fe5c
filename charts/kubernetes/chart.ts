import { App, Chart, Yaml } from 'cdk8s';
import type { Construct } from 'constructs';
import { resolveSettings, type Settings } from '../deployment/settings';
import { compileRoutes } from '../routing/compile';
import type { Routes } from '../routing/route';
import { addGateway } from './gateway';
import { addMonitoring } from './monitoring';
import { addNamespace } from './namespace';
import { addNetworkPolicies } from './network-policies';
import { addExtAuthz, addIdentity } from './node-services';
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

/** All that `techcup synth` writes, as one chart for your own cdk8s app. Throws on a mistake in the routes or settings. */
export class TechcupChart extends Chart {
  constructor(scope: Construct, id: string, { routes, settings = {} }: TechcupChartProps) {
    const system = { table: compileRoutes(routes), settings: resolveSettings(settings) };
    checkSystem(system);
    super(scope, id, { namespace: system.settings.namespace });
    for (const addPart of Object.values(PARTS)) addPart(this, system);
  }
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
