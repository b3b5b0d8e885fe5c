import { execFileSync } from 'node:child_process';

export async function kill(...parts) {
  for (const { process: child } of parts) process.kill(child.pid, 'SIGKILL');
  await Promise.all(parts.map(({ process: child }) => child.exited));
}

export async function whileFrozen(pids, action) {
  signal(pids, 'SIGSTOP');
  try {
    return await action();
  } finally {
    signal(pids, 'SIGCONT');
  }
}

export const pidsOf = (parts) => parts.map(({ process: child }) => child.pid);

/** Each of PostgreSQL's processes has a group of its own. Leaves the parent stopped, so that the list stays whole. */
export function stopAndListFamily({ process: { pid } }) {
  process.kill(pid, 'SIGSTOP');
  const rows = execFileSync('ps', ['-A', '-o', 'pid=', '-o', 'ppid='], { encoding: 'utf8' }).trim().split('\n');
  const pairs = rows.map((row) => row.trim().split(/\s+/).map(Number));
  return [...pairs.filter(([, parent]) => parent === pid).map(([child]) => child), pid];
}

export function signal(pids, name) {
  for (const pid of pids) {
    try {
      process.kill(pid, name);
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
}
