import { UsageError, type Environment } from '../../common/settings';
import type { Workspace } from '../workspace';
import { execute, type Execution } from './execute';

export interface ClusterOptions extends Workspace {
  namespace?: string;
  config?: string;
}

export interface Resource {
  metadata: {
    name: string;
    labels?: Record<string, string>;
    annotations?: Record<string, string | undefined>;
    ownerReferences?: { kind: string; name: string }[];
    /** Of a pod that is stopping. */
    deletionGracePeriodSeconds?: number;
  };
}

/** One namespace, in the context that was current when the command began. */
export interface Cluster {
  namespace: string;
  /** For people. */
  where: string;
  kubectl(args: string[], input?: Execution['input']): Promise<Buffer>;
  find<Found extends Resource>(kindAndName: string): Promise<Found | undefined>;
  list<Found extends Resource>(kinds: string, labels?: Record<string, string>): Promise<Found[]>;
}

export async function openCluster(options: ClusterOptions): Promise<Cluster> {
  const { environment } = options;
  const context = await currentContext(environment);
  const namespace = options.namespace ?? (await namespaceInSettings(options));
  const kubectl: Cluster['kubectl'] = (args, input) =>
    execute('kubectl', [`--context=${context}`, `--namespace=${namespace}`, ...args], { environment, input });
  const get = async (...args: string[]): Promise<unknown> => {
    const json = String(await kubectl(['get', ...args, '--output=json']));
    return json ? JSON.parse(json) : undefined;
  };
  return {
    namespace,
    where: `the namespace "${namespace}" of the context "${context}"`,
    kubectl,
    find: async <Found>(kindAndName: string) => (await get(kindAndName, '--ignore-not-found')) as Found | undefined,
    async list<Found>(kinds: string, labels = {}) {
      const selector = Object.entries(labels).map((label) => label.join('='));
      return ((await get(kinds, `--selector=${selector.join()}`)) as { items: Found[] }).items;
    },
  };
}

async function currentContext(environment: Environment): Promise<string> {
  try {
    return String(await execute('kubectl', ['config', 'current-context'], { environment })).trim();
  } catch (error) {
    const hint = "This works on kubectl's current context. For the local stack, backup and restore take --local.";
    throw new UsageError(`${(error as Error).message}\n${hint}`);
  }
}

async function namespaceInSettings(options: ClusterOptions): Promise<string> {
  // Not above: identity's pod loads this file too, and has no esbuild.
  const { loadSettingsOrDefaults } = await import('../project/load.js');
  return loadSettingsOrDefaults(options).namespace;
}
