import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import jwt from 'jsonwebtoken';
import routes from '../../charts/routes';
import { compileRoutes } from '../../charts/routing/compile';
import { freePort } from '../../cli/local/ports';
import { startStack } from '../../cli/local/stack';
import { createDatabase } from './database';
import { send } from './http';
import { startSibling } from './sibling';

export const FRONTEND = 'http://localhost:5173';
export const ADMIN = { email: 'admin@techcup.test', password: 'the first admin’s password' };
export const JWT_SECRET = 'a signing key for the tests, with ñ in it';
export const INTERNAL_SECRET = `100% "internal" #secret's %REQ(host)%`;

/** A token as the Java service signed them: the six claims, unless `claims` changes that. */
export function tokenFor(claims = {}, secret = JWT_SECRET) {
  const iat = Math.floor(Date.now() / 1000);
  const six = { sub: '9001', email: 'ana@x.co', role: 'PLAYER', name: 'Ana', iat, exp: iat + 900 };
  return jwt.sign(JSON.parse(JSON.stringify({ ...six, ...claims })), secret);
}

/**
 * Starts the real system on a database of its own, with recording siblings. Options are those of `startStack`;
 * `environment` adds settings, and `routes` replaces routes.ts.
 */
export async function startSystem({ environment = {}, routes: ownRoutes = routes, ...options } = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'techcup-test-'));
  const table = compileRoutes(ownRoutes);
  const siblings = {};
  const urls = {};
  for (const { name, urlSetting } of table.upstreams.slice(1)) {
    siblings[name] = await startSibling(name);
    urls[urlSetting] = siblings[name].url;
  }
  const log = [];
  const { PATH, ENVOY_BIN, XDG_CACHE_HOME } = process.env;
  const stack = await startStack({
    cwd,
    table,
    onLine: (line) => log.push(line),
    environment: {
      ...{ PATH, ENVOY_BIN, XDG_CACHE_HOME, JWT_SECRET, INTERNAL_SECRET, ...urls },
      PORT: String(await freePort()),
      DATABASE_URL: environment.DATABASE_URL ?? (await createDatabase()),
      ADMIN_EMAIL: ADMIN.email,
      ADMIN_DEFAULT_PASSWORD: ADMIN.password,
      ...environment,
    },
    ...options,
  });
  const sender = (method) => (path, request) => send(stack.url, { method, path, ...request });
  return {
    ...stack,
    siblings,
    log,
    get: sender('GET'),
    post: sender('POST'),
    put: sender('PUT'),
    patch: sender('PATCH'),
    delete: sender('DELETE'),
    options: sender('OPTIONS'),
    async stop() {
      await stack.stop();
      for (const sibling of Object.values(siblings)) sibling.stop();
      rmSync(cwd, { recursive: true });
    },
  };
}

/** One system for the tests of a file or a `describe`. The object is filled before the first of them. */
export function useSystem(options) {
  const system = {};
  beforeAll(async () => {
    Object.assign(system, await startSystem(typeof options === 'function' ? await options() : options));
  }, 120_000);
  beforeEach(() => Object.values(system.siblings).forEach((sibling) => sibling.reset()));
  afterAll(() => system.stop?.());
  return system;
}

/** For `describe.each`: what holds with Envoy's memory of decisions must hold without it. */
export const MEMORY_ON_AND_OFF = [
  { memory: 'on', rememberDecisions: true },
  { memory: 'off', rememberDecisions: false },
];
