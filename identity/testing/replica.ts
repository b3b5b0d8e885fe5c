import { setTimeout as sleep } from 'node:timers/promises';
import express from 'express';
import { middleware } from 'express-openapi-validator';
import { pino } from 'pino';
import { Registry } from 'prom-client';
import supertest from 'supertest';
import { feedCredential } from '../../common/revocations';
import { serve } from '../../common/server';
import { readSettings } from '../../common/settings';
import { createDatabase, query } from '../../e2e/support/database';
import { loadDocument } from '../http/document';
import { createService } from '../service';
import { settingsSchema } from '../settings';
import { clientFor, ENVIRONMENT } from './client';
import { startSiblings } from './siblings';

export async function until(condition) {
  const deadline = Date.now() + 45_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await sleep(20);
  }
}

function responseValidator() {
  const onError = (error, _body, { method, url, violations }) => violations.push(`${method} ${url}: ${error.message}`);
  const validator = middleware({
    apiSpec: loadDocument(),
    validateApiSpec: false,
    validateRequests: false,
    validateSecurity: false,
    ignoreUndocumented: true,
    fileUploader: false,
    validateResponses: { onError },
  });
  return express.Router().use(validator, (request, response, next) => {
    const { openapi } = request;
    const { json } = response;
    response.json = (body) => {
      request.openapi = openapi;
      return json.call(response, body);
    };
    next();
  });
}

// One for all replicas, because compiling it takes longer than most tests.
let validating;

// In front of the service, so that it also sees the refusals that come before the service's own validator.
function checkingResponses(api, violations) {
  validating ??= responseValidator();
  return express()
    .disable('x-powered-by')
    .use((request, response) =>
      validating(Object.assign(request, { violations }), response, () => api(request, response)),
    );
}

async function startReplica({ environment, clock, violations }) {
  const logs = [];
  const log = pino({ formatters: { level: (level) => ({ level }) } }, { write: (line) => logs.push(JSON.parse(line)) });
  const settings = readSettings(settingsSchema, environment);
  const registry = new Registry();
  const service = createService({ settings, log, now: clock.now, registry, isReady: () => true });
  await service.prepare(new AbortController().signal).catch(async (error) => {
    await service.close();
    throw error;
  });
  const loopback = { host: '127.0.0.1', port: 0 };
  const servers = [
    await serve(checkingResponses(service.api, violations), loopback),
    await serve(service.operations, loopback),
  ];
  const [url, operationsUrl] = servers.map(({ port }) => `http://127.0.0.1:${port}`);
  const askFeed = (cursor = '', key = service.context.keys[0]) =>
    supertest(operationsUrl)
      .get('/revocations')
      .query({ cursor })
      .set('authorization', `Bearer ${feedCredential(key)}`);

  return {
    ...clientFor(url),
    url,
    operationsUrl,
    logs,
    context: service.context,
    askFeed,
    feed: async (cursor = '') => (await askFeed(cursor).expect(200)).body,
    metrics: () => registry.metrics(),
    async close() {
      await Promise.all(servers.map((server) => server.close()));
      await service.close();
    },
  };
}

/**
 * A database, the siblings and a clock that stands still, for replicas in this process. Closing it fails if any
 * response broke openapi.yaml.
 */
export async function createWorld({ databaseUrl } = {}) {
  databaseUrl ??= await createDatabase();
  const siblings = await startSiblings();
  let time = Date.now();
  const clock = { now: () => time, advance: (ms) => (time += ms) };
  const [replicas, violations] = [[], []];
  const sql = (text, values = []) => query(databaseUrl, text, values);
  const environment = {
    ...ENVIRONMENT,
    DATABASE_URL: databaseUrl,
    USERS_SERVICE_URL: siblings.url,
    TEAMS_SERVICE_URL: siblings.url,
  };
  return {
    databaseUrl,
    environment,
    siblings,
    clock,
    violations,
    sql,
    audit: (email) => sql('SELECT * FROM audit_logs WHERE user_email = $1 ORDER BY id', [email]),
    async start(overrides = {}) {
      const replica = await startReplica({ environment: { ...environment, ...overrides }, clock, violations });
      replicas.push(replica);
      return replica;
    },
    async close() {
      siblings.close();
      await Promise.all(replicas.map((replica) => replica.close()));
      expect(violations).toEqual([]);
    },
  };
}

/** One world and one replica for a test file or a `describe`. Both are filled in before its first test. */
export function useIdentity(overrides = {}) {
  const [world, identity] = [{}, {}];
  beforeAll(async () => {
    Object.assign(world, await createWorld());
    Object.assign(identity, await world.start(overrides));
  });
  afterEach(() => {
    world.siblings.reset();
    expect(world.violations.splice(0)).toEqual([]);
  });
  afterAll(() => world.close());
  return { world, identity };
}
