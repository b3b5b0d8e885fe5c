import { ConnectionError, type Sequelize } from 'sequelize';
import type { Logger } from '../../../common/logging';
import { pause, repeat } from '../repeat';

const PROBE_INTERVAL_MS = 1000;
const OUTAGE_PROBE_INTERVAL_MS = 100;

interface Options {
  /** A pool that requests do not use, so that a busy service is not taken for a stalled database. */
  probe: Sequelize;
  /** The pool that is made to refuse at once during a stall. */
  guarded: Sequelize;
  timeoutMs: number;
  log: Logger;
}

/** Without this, every request in a queue would wait out a time-out of its own on a stalled database. */
export function watchDatabase({ probe, guarded, timeoutMs, log }: Options) {
  let state: 'up' | 'down' | 'stalled' = 'up';

  guarded.addHook('beforePoolAcquire', () => {
    if (state === 'stalled') throw new ConnectionError(new Error('The database has stopped answering'));
  });

  async function answers(): Promise<boolean> {
    const started = performance.now();
    try {
      await probe.query('SELECT 1');
      if (state !== 'up') log.warn({ event: 'database_up' }, 'the database is back');
      state = 'up';
    } catch (err) {
      if (state === 'up') log.error({ event: 'database_down', err }, 'the database is unavailable');
      state = performance.now() - started > timeoutMs / 2 ? 'stalled' : 'down';
    }
    return state === 'up';
  }

  const { stop } = repeat({ name: 'the database probe', everyMs: PROBE_INTERVAL_MS, log }, async (signal) => {
    while (!signal.aborted && !(await answers())) await pause(OUTAGE_PROBE_INTERVAL_MS, signal);
  });

  return { isUp: () => state === 'up', stop };
}
