import type { Registry } from 'prom-client';
import type { Logger } from '../common/logging';
import { operationsListener } from '../common/operations';
import { FEED_PATH } from '../common/revocations';
import { createKeyring } from '../common/tokens';
import { ensureFirstAdmin } from './features/recovery/appoint-admin';
import type { Clock, Context } from './core/context';
import { deleteExpired } from './core/cleanup';
import { createDataKeys } from './platform/data-keys';
import { isOutage, openPool, selectOn } from './platform/database/connection';
import { openDatabase } from './platform/database/database';
import { watchDatabase } from './platform/database/health';
import { migrate } from './platform/database/migrate';
import { allHandlers } from './handlers';
import { createApp } from './http/app';
import { createMetrics, registerGauges } from './platform/metrics';
import { createHashQueue } from './core/credentials/hash-queue';
import { sweepOrphans } from './core/profiles/orphans';
import { pause, repeat } from './platform/repeat';
import { feedHandler } from './features/feed/handler';
import type { Settings } from './settings';
import { createTeamsService } from './platform/siblings/teams';
import { createUsersService } from './platform/siblings/users';

const DATABASE_RETRY_MS = 500;
const ORPHAN_SWEEP_MS = 2000;

interface Options {
  settings: Settings;
  log: Logger;
  now: Clock;
  registry: Registry;
  isReady: () => boolean;
}

/** Puts one replica together. It binds no port, and touches the database only from `prepare` on. */
export function createService({ settings, log, now, registry, isReady }: Options) {
  const timeoutMs = settings.DATABASE_TIMEOUT_MS;
  const database = openDatabase(settings, { size: settings.DATABASE_POOL_SIZE, timeoutMs });
  // The feed and the probe have a connection of their own, so that revocations never queue behind requests.
  const sidePool = openPool(settings, { size: 1, timeoutMs });
  const metrics = createMetrics(registry);
  const sibling = { secret: settings.INTERNAL_SECRET, timeoutMs: settings.SIBLING_TIMEOUT_MS };
  const context: Context = {
    settings,
    log,
    now,
    metrics,
    database,
    keys: createKeyring(settings),
    dataKeys: createDataKeys(settings),
    hashQueue: createHashQueue(settings, () => metrics.hashRejections.inc()),
    usersService: createUsersService({ ...sibling, baseUrl: settings.USERS_SERVICE_URL }),
    teamsService: createTeamsService({ ...sibling, baseUrl: settings.TEAMS_SERVICE_URL }),
  };

  let health: ReturnType<typeof watchDatabase> | undefined;
  let chores: { stop: () => Promise<void> }[] = [];
  const isDatabaseUp = () => health?.isUp() ?? false;
  registerGauges(registry, { pool: database.pool, isDatabaseUp, hashQueueLength: () => context.hashQueue.length() });
  const feed = feedHandler({ select: selectOn(sidePool), now }, context.keys);

  return {
    context,
    api: createApp(context, allHandlers(context)),
    operations: operationsListener({ registry, log, isReady, handlers: { [FEED_PATH]: feed } }),

    /** Waits for the database, makes it fit to serve and starts the chores. Gives false if told to stop first. */
    async prepare(stop: AbortSignal): Promise<boolean> {
      if (!(await prepareDatabase(context, stop))) return false;
      health = watchDatabase({ probe: sidePool, guarded: database.pool, timeoutMs, log });
      chores = [
        health,
        repeat({ name: 'the clean-up', everyMs: settings.CLEANUP_INTERVAL_MS, log }, (signal) =>
          deleteExpired(context, signal),
        ),
        repeat({ name: 'the search for orphan profiles', everyMs: ORPHAN_SWEEP_MS, log }, async () => {
          if (isDatabaseUp()) await sweepOrphans(context);
        }),
      ];
      return true;
    },

    async close(): Promise<void> {
      await Promise.all(chores.map(({ stop }) => stop()));
      await Promise.all([database.pool.close(), sidePool.close()]);
    },
  };
}

async function prepareDatabase(context: Context, stop: AbortSignal): Promise<boolean> {
  let lastReason: string | undefined;
  do {
    try {
      await migrate(context.settings, context.log);
      await ensureFirstAdmin(context);
      return true;
    } catch (error) {
      if (!(error instanceof Error) || !isOutage(error)) throw error;
      if (error.message !== lastReason) context.log.warn({ reason: error.message }, 'waiting for the database');
      lastReason = error.message;
    }
  } while (await pause(DATABASE_RETRY_MS, stop));
  return false;
}
