import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from '../../common/logging';

/** Resolves to false as soon as the signal aborts, or else to true after the time. */
export const pause = (ms: number, signal: AbortSignal): Promise<boolean> =>
  sleep(ms, true, { signal }).catch(() => false);

/** Runs a job after each pause, one run at a time. A failure is logged, and the next run takes place. */
export function repeat(
  { name, everyMs, log }: { name: string; everyMs: number; log: Logger },
  job: (signal: AbortSignal) => Promise<unknown>,
): { stop: () => Promise<void> } {
  const stopping = new AbortController();
  const running = (async () => {
    while (await pause(everyMs, stopping.signal)) {
      await job(stopping.signal).catch((err: unknown) => log.warn({ err }, `${name} failed`));
    }
  })();
  return {
    stop: () => {
      stopping.abort();
      return running;
    },
  };
}
