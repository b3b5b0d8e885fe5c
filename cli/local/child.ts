import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../../common/settings';

export interface ChildOptions extends Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'> {
  name: string;
  command: string;
  args: readonly string[];
  /** Gets each line of both output streams. */
  onLine?: (line: string) => void;
  /** The signal on which it stops in good order. Default: SIGTERM. */
  stopSignal?: NodeJS.Signals;
}

export interface Child {
  name: string;
  pid: number | undefined;
  /** Resolves, with the exit status, however it ends. */
  exited: Promise<number | null>;
  /** Its last lines of output. */
  tail(): string;
  /** Polls until `isReady` says so. Fails with the child's last words if it exits or stalls first. */
  waitUntil(isReady: () => Promise<boolean> | boolean): Promise<void>;
  stop(): Promise<void>;
}

const TAIL_LINES = 20;
const START_DEADLINE_MS = 90_000;
const STOP_DEADLINE_MS = 25_000;

export function startChild({ name, command, args, onLine, stopSignal = 'SIGTERM', ...options }: ChildOptions): Child {
  // In its own process group, so that Ctrl-C reaches only the parent, which stops the children in order.
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
  const lines: string[] = [];
  const record = (line: string) => {
    if (lines.push(line) > TAIL_LINES) lines.shift();
    onLine?.(line);
  };
  for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', record);
  child.on('error', (error) => record(error.message));

  const guard = child.pid === undefined ? undefined : stopWithParent(child.pid, stopSignal);
  let running = true;
  const exited = new Promise<number | null>((resolve) => child.once('close', resolve)).finally(() => {
    running = false;
  });
  child.once('exit', () => guard?.kill());
  const tail = () => lines.join('\n');

  return {
    name,
    pid: child.pid,
    exited,
    tail,
    async waitUntil(isReady) {
      const deadline = Date.now() + START_DEADLINE_MS;
      while (!(await isReady())) {
        if (!running || Date.now() > deadline) throw new UsageError(`${name} did not start:\n${tail()}`);
        await sleep(40);
      }
    },
    async stop() {
      child.kill(stopSignal);
      child.kill('SIGCONT');
      const deadline = setTimeout(() => child.kill('SIGKILL'), STOP_DEADLINE_MS);
      await exited;
      clearTimeout(deadline);
    },
  };
}

// Even a parent that is killed outright closes its pipes, and that ends this shell's `read`.
function stopWithParent(pid: number, signal: NodeJS.Signals): ChildProcess {
  const script = `read -r _; kill -s ${signal.replace('SIG', '')} ${pid}`;
  return spawn('/bin/sh', ['-c', script], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
}
