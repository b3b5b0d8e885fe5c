import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { onPath } from '../../cli/local/on-path';
import { UsageError, type Environment } from '../../common/settings';

export function describeMachine(): string {
  if (process.platform !== 'linux') throw new UsageError('The benchmarks need Linux: they read /proc.');
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, ${memory}, Node ${process.version}.`;
}

/** Gives a function that tells what share of the CPU time since then a virtual machine's host has withheld. */
export function watchStolenTime(): () => number {
  // User, nice, system, idle, iowait, irq, softirq and steal.
  const ticks = () => readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1, 9).map(Number);
  const before = ticks();
  return () => {
    const spent = ticks().map((now, index) => now - (before[index] ?? 0));
    return (spent[7] ?? 0) / spent.reduce((total, each) => total + each);
  };
}

export function findTool(name: 'wrk' | 'nginx', { PATH = '' }: Environment): string {
  const [found] = onPath(name, { PATH: `${PATH}:/usr/sbin` });
  if (found) return found;
  throw new UsageError(`${name} is not on PATH. On Debian or Ubuntu: apt-get install wrk nginx-light`);
}
