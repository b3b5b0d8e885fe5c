import bcrypt from 'bcrypt';
import { Client } from 'pg';
import type { Stack } from './stack';

/** What a person needs to try the stack. `madeUpPassword` is the admin's, from the data folder. */
export async function banner(stack: Stack, madeUpPassword: string): Promise<string> {
  const url = `http://localhost:${stack.gateway.listen.port}`;
  const admin = { email: stack.environment.ADMIN_EMAIL, password: madeUpPassword };
  const works = await logsIn(stack.database.url, admin);
  const tryThis = works
    ? `curl ${url}/api/identity/login -H 'Content-Type: application/json' -d '${JSON.stringify(admin)}'`
    : `curl ${url}/actuator/health`;
  return [
    '',
    `TechCup is up at ${url}`,
    `  Swagger UI  ${url}/swagger-ui.html`,
    ...(works ? [`  Admin       ${String(admin.email)} / ${admin.password}`] : []),
    `  Try         ${tryThis}`,
    'Saving the routes file applies it. Ctrl-C stops everything.',
    '',
  ].join('\n');
}

// Asked of the database, because a trial login would be audited, and counted by the throttles.
async function logsIn(databaseUrl: string, { email, password }: { email?: string; password: string }) {
  const client = new Client(databaseUrl);
  try {
    await client.connect();
    const { rows } = await client.query<{ password: string }>('SELECT password FROM users WHERE email = $1', [email]);
    return rows[0] !== undefined && (await bcrypt.compare(password, rows[0].password));
  } catch {
    return false;
  } finally {
    await client.end();
  }
}
