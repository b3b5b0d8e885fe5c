import { createRequire } from 'node:module';
import type { RequestListener } from 'node:http';
import { join } from 'node:path';
import pg from 'pg';
import { z } from 'zod';
import { runProgram } from '../../../common/program';
import { serve } from '../../../common/server';
import { port, readSettings } from '../../../common/settings';

// better-auth is no dependency of the project, so the little that is used of it is typed here.
interface Modules {
  'better-auth': { betterAuth: (options: object) => unknown };
  'better-auth/node': { toNodeHandler: (auth: unknown) => RequestListener };
  'better-auth/db/migration': { getMigrations: (options: object) => Promise<{ runMigrations(): Promise<void> }> };
}

const schema = z.object({ INSTALLED_IN: z.string(), DATABASE_URL: z.string(), SECRET: z.string(), PORT: port });

runProgram('better-auth', async () => {
  const settings = readSettings(schema, process.env);
  const installed = createRequire(join(settings.INSTALLED_IN, 'package.json'));
  const load = <Name extends keyof Modules>(name: Name) => installed(name) as Modules[Name];

  // Its cookie cache stays off, as by default: with it a revoked session would live on, which our /me does not allow.
  const options = {
    database: new pg.Pool({ connectionString: settings.DATABASE_URL, max: 10, idleTimeoutMillis: 60_000 }),
    secret: settings.SECRET,
    baseURL: `http://127.0.0.1:${settings.PORT}`,
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
  };
  await (await load('better-auth/db/migration').getMigrations(options)).runMigrations();
  const handler = load('better-auth/node').toNodeHandler(load('better-auth').betterAuth(options));
  await serve(handler, { host: '127.0.0.1', port: settings.PORT });
});
