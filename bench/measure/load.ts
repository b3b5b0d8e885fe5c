import { setTimeout as sleep } from 'node:timers/promises';
import type { Sample } from './report';
import { percentile } from './rounds';
import { cpuMicroseconds, residentMb, type Process } from './usage';

export interface Load {
  atOnce: number;
  seconds: number;
  /** Ends the round early, where each action uses something up. */
  atMost?: number;
  /** Whose CPU and memory to report. */
  processes: readonly Process[];
}

/** Keeps `atOnce` actions under way. The round lasts until the last of them has ended. */
export async function closedLoop(action: () => Promise<unknown>, load: Load): Promise<Sample> {
  const { atOnce, seconds, atMost = Infinity, processes } = load;
  const latencies: number[] = [];
  const [start, cpuBefore] = [performance.now(), cpuMicroseconds(processes)];
  let begun = 0;
  async function client(): Promise<void> {
    while (performance.now() - start < seconds * 1000 && begun++ < atMost) {
      const sent = performance.now();
      await action();
      latencies.push(performance.now() - sent);
    }
  }
  await Promise.all(Array.from({ length: atOnce }, client));
  return {
    perSecond: (1000 * latencies.length) / (performance.now() - start),
    cpuUs: (cpuMicroseconds(processes) - cpuBefore) / latencies.length,
    p50Ms: percentile(latencies, 0.5),
    p99Ms: percentile(latencies, 0.99),
    memoryMb: residentMb(processes),
  };
}

export interface Background {
  perSecond: number;
  action: () => Promise<unknown>;
}

/** Does the work while the actions go on at their steady rates, however long each of them takes. */
export async function alongside<Result>(backgrounds: readonly Background[], work: () => Promise<Result>) {
  const done = new AbortController();
  const failures: unknown[] = [];
  async function keepUp({ perSecond, action }: Background): Promise<void> {
    const started: Promise<unknown>[] = [];
    for (let due = performance.now(); !done.signal.aborted; due += 1000 / perSecond) {
      started.push(action().catch((error: unknown) => failures.push(error)));
      await sleep(Math.max(0, due + 1000 / perSecond - performance.now()));
    }
    await Promise.all(started);
  }
  const running = backgrounds.map(keepUp);
  const result = await work().finally(() => done.abort());
  await Promise.all(running);
  if (failures.length > 0) throw failures[0];
  return result;
}
