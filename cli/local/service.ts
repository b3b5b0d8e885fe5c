import { dirname, join } from 'node:path';
import { NODE_FLAGS } from '../../common/node-flags';
import { OPERATIONS_PATHS } from '../../common/operations';
import type { Environment } from '../../common/settings';
import { startChild, type Child, type ChildOptions } from './child';
import { answersOk, freePort, LOOPBACK } from './ports';

export interface LaunchOptions extends Pick<ChildOptions, 'onLine'> {
  name: 'identity' | 'ext-authz';
  environment: Environment;
}

/** One replica of identity or ext-authz, as a process. It keeps its ports when it is started again. */
export interface Service {
  port: number;
  operationsUrl: string;
  readonly process: Child;
  /** Resolves once it is ready. */
  ready(): Promise<void>;
  /** Stops it, if it still runs, and starts it with these settings changed. */
  restart(changes?: Environment): Promise<void>;
  stop(): Promise<void>;
}

// Through the package's own name, which holds both from the source and from dist/.
const distFolder = () => join(dirname(require.resolve('techcup-gateway/package.json')), 'dist');

export async function launchService({ name, environment, onLine }: LaunchOptions): Promise<Service> {
  const [port, operationsPort] = [await freePort(), await freePort()];
  const operationsUrl = `http://${LOOPBACK}:${operationsPort}`;
  let env = { ...environment, HOST: LOOPBACK, PORT: String(port), OPERATIONS_PORT: String(operationsPort) };
  const args = [...NODE_FLAGS[name], join(distFolder(), name, 'main.js')];
  const launch = () => startChild({ name, command: process.execPath, args, env, onLine });
  let child = launch();
  const ready = () => child.waitUntil(() => answersOk(operationsUrl + OPERATIONS_PATHS.ready));

  return {
    port,
    operationsUrl,
    get process() {
      return child;
    },
    ready,
    async restart(changes) {
      await child.stop();
      env = { ...env, ...changes };
      child = launch();
      await ready();
    },
    stop: () => child.stop(),
  };
}
