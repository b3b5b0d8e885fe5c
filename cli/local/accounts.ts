import bcrypt from 'bcrypt';
import { Client } from 'pg';
import { z } from 'zod';
import { HEADERS } from '../../common/headers';
import { ROLES, type Role } from '../../common/roles';
import { listOf, UsageError } from '../../common/settings';
import { LOOPBACK } from './ports';
import type { Stack } from './stack';

export interface Login {
  email: string;
  password: string;
}

export interface DemoAccount extends Login {
  role: Role;
  /** False once someone has changed its password. The account is then theirs, and is left alone. */
  works: boolean;
}

async function query<Row extends object>({ database }: Stack, text: string, values: string[]): Promise<Row[]> {
  // The URL may ask for TLS, but not a PGSSLMODE that is meant for another server.
  const client = new Client({ connectionString: database.url, ssl: false });
  try {
    await client.connect();
    return (await client.query<Row>(text, values)).rows;
  } finally {
    await client.end();
  }
}

async function hashOf(stack: Stack, email: string): Promise<string | undefined> {
  return (await query<Login>(stack, 'SELECT password FROM users WHERE email = $1', [email]))[0]?.password;
}

/** Asked of the database, because a trial login would be audited, and counted by the throttles. */
export async function logsIn(stack: Stack, { email, password }: Login): Promise<boolean> {
  const hash = await hashOf(stack, email).catch(() => undefined);
  return hash !== undefined && bcrypt.compare(password, hash);
}

/** One account of each role. Those that exist get their role back, which trying a frontend may have changed. */
export async function provideDemoAccounts(stack: Stack, password: string): Promise<DemoAccount[]> {
  const [domain = 'techcup.local'] = listOf(z.string()).parse(stack.environment.REGISTRATION_DOMAINS ?? '');
  const accounts: DemoAccount[] = [];
  for (const role of ROLES) {
    const account = { role, email: `demo-${role}@${domain.replace(/^@/, '')}`.toLowerCase(), password };
    if ((await hashOf(stack, account.email)) === undefined) await register(stack, account);
    const works = await logsIn(stack, account);
    // Not through the API: the first admin's password may have changed, or may need a second factor.
    if (works)
      await query(stack, "UPDATE users SET role = $1, status = 'ACTIVE' WHERE email = $2", [role, account.email]);
    accounts.push({ ...account, works });
  }
  return accounts;
}

/** As a person would, so that it has a profile. Straight to identity, since the routes may have closed registration. */
async function register({ identities, environment }: Stack, { role, ...login }: Login & { role: Role }) {
  const profile = {
    fullName: `Demo ${role.charAt(0)}${role.slice(1).toLowerCase()}`,
    relationship: 'STUDENT',
    birthDate: '2000-01-01',
    documentType: 'CC',
    documentNumber: 1_999_000_000 + ROLES.indexOf(role),
  };
  const response = await fetch(`http://${LOOPBACK}:${identities[0].port}/api/identity/register`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', [HEADERS.internalSecret]: environment.INTERNAL_SECRET ?? '' },
    body: JSON.stringify({ ...login, ...profile }),
  });
  const answer = await response.text();
  if (!response.ok) throw new UsageError(`--demo could not register ${login.email}: ${answer}`);
}
