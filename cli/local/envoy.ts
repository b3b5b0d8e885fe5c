import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { reloadableConfig } from '../../charts/envoy/bootstrap';
import { LIMITS } from '../../charts/envoy/limits';
import { ENVOY_FLAGS, type GatewayOptions } from '../../charts/envoy/options';
import { UsageError } from '../../common/settings';
import { startChild, type Child, type ChildOptions } from './child';
import { envoyAdmin } from './envoy-admin';

export interface EnvoyOptions extends Pick<ChildOptions, 'onLine'> {
  binary: string;
  gateway: GatewayOptions;
  internalSecret: string;
  /** Default: 2. */
  workers?: number;
}

export interface Envoy {
  process: Child;
  /** Takes other routes without dropping a request, and resolves when they are in force. */
  update(change: Pick<GatewayOptions, 'table' | 'backends'>): Promise<void>;
  /** Answers the requests under way first, and then cuts the streams. */
  stop(): Promise<void>;
}

const DRAIN_DEADLINE_MS = 15_000;

const scratchFolder = () => mkdtempSync(join(tmpdir(), 'techcup-envoy-'));

// Envoy watches for a file that is moved into place.
function writeJson(path: string, value: unknown): string {
  writeFileSync(`${path}.new`, JSON.stringify(value));
  renameSync(`${path}.new`, path);
  return path;
}

export async function startEnvoy(options: EnvoyOptions): Promise<Envoy> {
  const { binary, internalSecret, workers = LIMITS.workers, onLine } = options;
  const gateway: GatewayOptions = { ...options.gateway, concurrency: workers };
  const folder = scratchFolder();
  const paths = { clusters: join(folder, 'clusters.json'), routes: join(folder, 'routes.json') };
  const config = reloadableConfig(gateway, paths);
  writeJson(paths.clusters, config.clusters);
  writeJson(paths.routes, config.routes);
  const args = [
    ...['--config-path', writeJson(join(folder, 'bootstrap.json'), config.bootstrap)],
    ...['--concurrency', String(workers)],
    ...ENVOY_FLAGS,
  ];
  const child = startChild({ name: 'Envoy', command: binary, args, env: { INTERNAL_SECRET: internalSecret }, onLine });
  void child.exited.then(() => rmSync(folder, { recursive: true, force: true }));
  const admin = envoyAdmin(gateway.adminPort);
  // Envoy gets ready without a file that it refuses.
  async function hasStarted(): Promise<boolean> {
    if (!(await admin.isReady())) return false;
    const refusals = await admin.statistics('\\.update_rejected$');
    if ([...refusals.values()].some(Boolean)) throw new UsageError(`Envoy refuses the configuration:\n${child.tail()}`);
    return true;
  }
  await child.waitUntil(hasStarted).catch(async (error: unknown) => {
    await child.stop();
    throw error;
  });

  async function replace(path: string, resources: unknown, statistics: string): Promise<void> {
    const read = () => admin.statistics(`^(${statistics}\\.update_|cluster_manager\\.warming_clusters)`);
    const before = await read();
    const grew = (now: Map<string, number>, name: string) =>
      now.get(`${statistics}.${name}`) !== before.get(`${statistics}.${name}`);
    writeJson(path, resources);
    await child.waitUntil(async () => {
      const now = await read();
      if (grew(now, 'update_rejected') || grew(now, 'update_failure')) {
        throw new UsageError(`Envoy refused the change:\n${child.tail()}`);
      }
      return grew(now, 'update_success') && now.get('cluster_manager.warming_clusters') === 0;
    });
  }

  let current = gateway;
  return {
    process: child,
    async update({ table, backends }) {
      // An upstream that is no longer named keeps its cluster: the old routes use it until the new ones are in force.
      const all = new Map([...current.table.upstreams, ...table.upstreams].map((one) => [one.name, one]));
      const next = {
        ...current,
        table: { ...table, upstreams: [...all.values()] },
        backends: { ...current.backends, ...backends },
      };
      const { clusters, routes } = reloadableConfig(next, paths);
      await replace(paths.clusters, clusters, 'cluster_manager.cds');
      await replace(paths.routes, routes, 'http.gateway.rds.gateway');
      current = next;
    },
    async stop() {
      const deadline = Date.now() + DRAIN_DEADLINE_MS;
      try {
        await admin.closeListeners();
        while ((await admin.activeRequests()) > 0 && Date.now() < deadline) await sleep(50);
      } catch {
        // It has already gone, and there is nothing to wait for.
      }
      await child.stop();
    },
  };
}

/** Throws a UsageError with Envoy's own words if it would not start on this configuration. */
export async function validateWithEnvoy({ binary, bootstrap }: { binary: string; bootstrap: object }): Promise<void> {
  const folder = scratchFolder();
  const file = writeJson(join(folder, 'bootstrap.json'), bootstrap);
  const args = ['--mode', 'validate', '--log-level', 'error', '--config-path', file];
  const child = startChild({ name: 'Envoy', command: binary, args, env: { INTERNAL_SECRET: 'for-validation-only' } });
  const status = await child.exited;
  rmSync(folder, { recursive: true });
  if (status !== 0) throw new UsageError(`Envoy refuses the configuration:\n${child.tail()}`);
}
