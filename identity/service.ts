import type { Registry } from 'prom-client';
import type { Logger } from '../common/logging';
import { operationsListener } from '../common/operations';
import { createKeyring } from '../common/tokens';
import { ensureFirstAdmin } from './features/recovery/appoint-admin';
import type { Clock, Context } from './core/context';
import { deleteOldAuditRows } from './core/audit/retention';
import { deliverMail } from './core/outbox/deliver';
import { addressWatch } from './core/sessions/addresses';
import { deleteExpired } from './core/cleanup';
import { SigningKeys } from './core/keys/signing-keys';
import { READ_EVERY_MS } from './core/keys/table';
import { createDataKeys } from './platform/data-keys';
import { isOutage, openPool, selectOn } from './platform/database/connection';
import { openDatabase } from './platform/database/database';
import { watchDatabase } from './platform/database/health';
import { migrate } from './platform/database/migrate';
import { allHandlers } from './handlers';
import { createApp } from './http/app';
import { createMailer } from './platform/mail/mailer';
import { createProvider } from './platform/oidc/provider';
import { pagesRouter } from './pages/router';
import { createMetrics, registerGauges } from './platform/metrics';
import { createHashQueue } from './core/credentials/hash-queue';
import { sweepOrphans } from './core/profiles/orphans';
import { pause, repeat } from './platform/repeat';
import { feedHandlers } from './features/feed/handler';
import type { Settings } from './settings';
import { createTeamsService } from './platform/siblings/teams';
import { createUsersService } from './platform/siblings/users';

const DATABASE_RETRY_MS = 500;
const MAIL_POLL_MS = 500;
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
  const side = { select: selectOn(sidePool), now };
  const keys = createKeyring(settings);
  const dataKeys = createDataKeys(settings);
  const context: Context = {
    settings,
    log,
    now,
    metrics,
    database,
    keys,
    dataKeys,
    signingKeys: new SigningKeys({ ...side, settings, secrets: keys, dataKeys, log }),
    hashQueue: createHashQueue(settings, () => metrics.hashRejections.inc()),
    mailer: createMailer(settings),
    provider: createProvider(settings),
    usersService: createUsersService({ ...sibling, baseUrl: settings.USERS_SERVICE_URL }),
    teamsService: createTeamsService({ ...sibling, baseUrl: settings.TEAMS_SERVICE_URL }),
  };

  let health: ReturnType<typeof watchDatabase> | undefined;
  let backgroundJobs: { stop: () => Promise<void> }[] = [];
  const isDatabaseUp = () => health?.isUp() ?? false;
  registerGauges(registry, { pool: database.pool, isDatabaseUp, hashQueueLength: () => context.hashQueue.length() });

  return {
    context,
    api: createApp(context, allHandlers(context), pagesRouter(context)),
    operations: operationsListener({ registry, log, isReady, handlers: feedHandlers(side, context) }),

    /** Waits for the database, makes it fit to serve and starts the background jobs. Gives false if told to stop first. */
    async prepare(stop: AbortSignal): Promise<boolean> {
      if (!(await prepareDatabase(context, stop))) return false;
      health = watchDatabase({ probe: sidePool, guarded: database.pool, timeoutMs, log });
      const every = (everyMs: number, name: string, job: (signal: AbortSignal) => Promise<unknown>) =>
        repeat({ name, everyMs, log }, async (signal) => (isDatabaseUp() ? job(signal) : undefined));
      backgroundJobs = [
        health,
        every(settings.CLEANUP_INTERVAL_MS, 'the clean-up', (signal) => deleteExpired(context, signal)),
        every(settings.CLEANUP_INTERVAL_MS, "the audit log's retention", (signal) =>
          deleteOldAuditRows(context, signal),
        ),
        every(settings.CLEANUP_INTERVAL_MS, "the look at clients' addresses", addressWatch(context)),
        every(ORPHAN_SWEEP_MS, 'the search for orphan profiles', () => sweepOrphans(context)),
        every(READ_EVERY_MS, 'the upkeep of the signing keys', () => context.signingKeys.refresh()),
        every(MAIL_POLL_MS, 'the delivery of mail', (signal) => deliverMail(context, signal)),
      ];
      return true;
    },

    async close(): Promise<void> {
      await Promise.all(backgroundJobs.map(({ stop }) => stop()));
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
      await context.signingKeys.start();
      return true;
    } catch (error) {
      if (!(error instanceof Error) || !isOutage(error)) throw error;
      if (error.message !== lastReason) context.log.warn({ reason: error.message }, 'waiting for the database');
      lastReason = error.message;
    }
  } while (await pause(DATABASE_RETRY_MS, stop));
  return false;
}
