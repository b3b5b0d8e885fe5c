import { execFile } from 'node:child_process';
import { createHash, createHmac } from 'node:crypto';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { startChild, type Child } from '../../../cli/local/child';
import { answersOk, freePort, LOOPBACK } from '../../../cli/local/ports';
import { httpClient } from '../../measure/http-client';
import { execute, SETTLE } from '../../system/database';
import { emailOf, SECRETS } from '../../system/people';
import type { Run } from '../../system/run';
import { inTurn, type Choose, type EndpointCall } from '../endpoints';

export const BETTER_AUTH = 'better-auth@1.7.30';

const installedIn = ({ folder }: Run) => join(folder, 'better-auth');

export async function installBetterAuth(run: Run): Promise<void> {
  const args = ['install', '--prefix', installedIn(run), '--ignore-scripts', '--no-audit', BETTER_AUTH];
  await promisify(execFile)('npm', args, { env: run.environment });
}

export interface BetterAuth {
  process: Child;
  sessionChecks(choose: Choose): EndpointCall;
}

/** On plain node:http, with a session for each of `people`. */
export async function startBetterAuth(run: Run, data: { databaseUrl: string; people: number }): Promise<BetterAuth> {
  const port = await freePort();
  const env = {
    INSTALLED_IN: installedIn(run),
    DATABASE_URL: data.databaseUrl,
    SECRET: SECRETS.JWT_SECRET,
    PORT: String(port),
    NODE_ENV: 'production',
  };
  const args = [join(__dirname, 'main.js')];
  const server = run.keep(startChild({ name: 'better-auth', command: process.execPath, args, env }));
  const url = `http://${LOOPBACK}:${port}/api/auth`;
  await server.waitUntil(() => answersOk(`${url}/ok`));
  await addSessions(data.databaseUrl, data.people);

  const client = run.keep(httpClient(url));
  async function checkSession(person: number): Promise<void> {
    const { body } = await client.send({ path: '/get-session', headers: { cookie: cookieOf(person) } });
    // An unknown session gets 200 too.
    if (!body.includes(emailOf(person))) throw new Error(`better-auth did not find the session: ${body}`);
  }
  return { process: server, sessionChecks: (choose) => inTurn(choose, checkSession) };
}

function cookieOf(person: number): string {
  const token = createHash('md5').update(`token${person}`).digest('hex');
  const signature = createHmac('sha256', SECRETS.JWT_SECRET).update(token).digest('base64');
  return `better-auth.session_token=${encodeURIComponent(`${token}.${signature}`)}`;
}

function addSessions(url: string, count: number): Promise<void> {
  const everyone = `generate_series(0, ${count - 1}) AS n`;
  return execute(url, [
    `INSERT INTO "user" (id, name, email, "emailVerified", "createdAt", "updatedAt")
     SELECT md5('user' || n), 'Player Number ' || n, 'player' || n || '@mail.university.example', true, now(), now()
     FROM ${everyone}`,
    `INSERT INTO session (id, token, "userId", "expiresAt", "createdAt", "updatedAt", "ipAddress")
     SELECT md5('session' || n), md5('token' || n), md5('user' || n), now() + interval '7 days', now(), now(),
       '192.0.2.1' FROM ${everyone}`,
    ...SETTLE,
  ]);
}
