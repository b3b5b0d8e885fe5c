import { setTimeout as sleep } from 'node:timers/promises';
import { createLogger } from '../common/logging';
import { createProcessRegistry, operationsListener } from '../common/operations';
import { runProgram, stopRequested } from '../common/program';
import { serve } from '../common/server';
import { readSettings } from '../common/settings';
import { startTracing } from '../common/tracing';
import { systemClock as clock } from './clock';
import { feedClient, verificationClient } from './feed-client';
import { Follower } from './follower';
import { authorizationListener, purposeOf } from './listener';
import { registerMetrics } from './metrics';
import { RecentRevocations } from './recent-revocations';
import { secretsOf, settingsSchema } from './settings';
import { TrustedKeys } from './trusted-keys';

runProgram('ext-authz', async () => {
  const settings = readSettings(settingsSchema, process.env);
  const stop = stopRequested();
  const log = createLogger('ext-authz', settings.LOG_LEVEL);
  const registry = createProcessRegistry();

  const { secrets, credential } = secretsOf(settings);
  const identity = { url: settings.REVOCATION_FEED_URL, credential };
  const keys = new TrustedKeys(secrets, verificationClient(identity));
  const recent = new RecentRevocations(clock);
  const follower = new Follower({ readFeed: feedClient(identity), keys, recent, clock, log });
  const count = registerMetrics(registry, follower);

  let stopping = false;
  const isReady = () => follower.ready && !stopping;
  const host = settings.HOST;
  const tracer = await startTracing('ext-authz', settings.OTEL_EXPORTER_OTLP_ENDPOINT);
  const listener = authorizationListener({ keys, follower, recent, count, clock, log });
  const checks = await serve(tracer?.serve(listener, purposeOf) ?? listener, { host, port: settings.PORT });
  const operations = await serve(operationsListener({ registry, log, isReady }), {
    host,
    port: settings.OPERATIONS_PORT,
  });
  const following = new AbortController();
  void follower.follow(following.signal);
  log.info({ port: checks.port }, 'listening');

  await stop;
  stopping = true;
  checks.drain();
  await sleep(settings.DRAIN_MS);
  await checks.close();
  following.abort();
  await Promise.all([operations.close(), tracer?.stop()]);
});
