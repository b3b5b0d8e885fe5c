import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { createLogger } from '../common/logging';
import { createProcessRegistry } from '../common/operations';
import { exit, runProgram, stopRequested } from '../common/program';
import { serve } from '../common/server';
import { readSettings } from '../common/settings';
import { startTracing } from '../common/tracing';
import { createService } from './service';
import { settingsSchema } from './settings';
import { traceService } from './tracing';

/** A stalled database never acknowledges the end of a connection. */
const DISCONNECT_DEADLINE_MS = 2000;

runProgram('identity', async () => {
  // On a large machine V8 lets the heap grow fourfold between collections, though what is live stays small.
  setFlagsFromString('--heap-growing-percent=40');

  const settings = readSettings(settingsSchema, process.env);
  const log = createLogger('identity', settings.LOG_LEVEL);
  // Sequelize reports a failed rollback on the console, whatever its `logging` option says.
  console.warn = (message: string) => log.warn(message);
  const stopping = new AbortController();
  const stopped = stopRequested().then(() => stopping.abort());
  let serving = false;
  const isReady = () => serving && !stopping.signal.aborted;

  const service = createService({ settings, log, now: Date.now, registry: createProcessRegistry(), isReady });
  const tracer = await startTracing('identity', settings.OTEL_EXPORTER_OTLP_ENDPOINT);
  const listener = tracer ? traceService(tracer, service) : service.api;
  const operations = await serve(service.operations, { host: settings.HOST, port: settings.OPERATIONS_PORT });

  if (await Promise.race([service.prepare(stopping.signal), stopped])) {
    const api = await serve(listener, { host: settings.HOST, port: settings.PORT });
    serving = true;
    log.info({ port: api.port, operationsPort: operations.port }, 'ready');

    await stopped;
    log.info({ drainMs: settings.DRAIN_MS }, 'stopping');
    api.drain();
    operations.drain();
    await sleep(settings.DRAIN_MS);
    await api.close();
  }
  await Promise.all([operations.close(), tracer?.stop()]);
  await Promise.race([service.close(), sleep(DISCONNECT_DEADLINE_MS)]);
  await exit(0);
});
