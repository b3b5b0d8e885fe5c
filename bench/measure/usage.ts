import { readFileSync } from 'node:fs';
import type { Child } from '../../cli/local/child';

export type Process = Pick<Child, 'pid'>;

/** Linux reports CPU time in hundredths of a second. */
const TICK_US = 10_000;

const read = ({ pid }: Process, file: string) => readFileSync(`/proc/${String(pid)}/${file}`, 'utf8');
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

/** User and system time so far, of all threads. */
export function cpuMicroseconds(processes: readonly Process[]): number {
  const ticks = (one: Process) => read(one, 'stat').split(') ')[1]?.split(' ').slice(11, 13).map(Number) ?? [];
  return TICK_US * sum(processes.flatMap(ticks));
}

/** Of this process's children that have ended, as the shell's `time` counts it. */
export function childrenCpuMicroseconds(): number {
  return TICK_US * sum(read(process, 'stat').split(') ')[1]?.split(' ').slice(13, 15).map(Number) ?? []);
}

function megabytes(processes: readonly Process[], field: string): number {
  const kibibytes = (one: Process) => Number(new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(read(one, 'status'))?.[1]);
  return (sum(processes.map(kibibytes)) * 1024) / 1e6;
}

/** The resident set, which includes the programs' own code. */
export const residentMb = (processes: readonly Process[]): number => megabytes(processes, 'VmRSS');

export const peakResidentMb = (processes: readonly Process[]): number => megabytes(processes, 'VmHWM');
