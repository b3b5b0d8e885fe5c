import { X509Certificate } from 'node:crypto';
import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';

const SSL_MODES = ['disable', 'require', 'verify-ca', 'verify-full', 'no-verify'];

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

function urlProblem(text: string): string | undefined {
  if (!/^postgres(ql)?:\/\/./.test(text) || !succeeds(() => connectionTarget({ DATABASE_URL: text }))) {
    return 'must look like postgres://user:password@host:5432/database, with special characters percent-encoded';
  }
  const query = new URL(text).searchParams;
  if (query.has('sslrootcert')) return 'cannot name a certificate file: put the certificate in DATABASE_CA';
  if (SSL_MODES.includes(query.get('sslmode') ?? 'disable')) return undefined;
  return `must have one of these as its sslmode: ${SSL_MODES.join(', ')}`;
}

export const databaseSettings = {
  DATABASE_URL: z
    .string()
    .trim()
    .superRefine((text, context) => {
      const problem = urlProblem(text);
      if (problem) context.addIssue(problem);
    })
    .describe('PostgreSQL 13 or later, as `postgres://user:password@host:5432/database`.'),
  DATABASE_CA: z
    .string()
    .refine((pem) => succeeds(() => new X509Certificate(pem)), 'must be the text of a PEM certificate')
    .optional()
    .describe("The PEM text of the private CA that signed the database's certificate. Turns TLS on."),
};

export interface DatabaseAddress {
  DATABASE_URL: string;
  DATABASE_CA?: string;
}

/** Unlike libpq, `sslmode=require` verifies the certificate and its name. Only `no-verify` does not. */
export function connectionTarget({ DATABASE_URL, DATABASE_CA: ca }: DatabaseAddress) {
  const url = new URL(DATABASE_URL);
  const query = url.searchParams;
  const host = query.get('host') ?? decodeURIComponent(url.hostname).replace(/^\[(.*)]$/, '$1');
  const mode = query.get('sslmode') ?? (query.get('ssl') === 'true' ? 'verify-full' : 'disable');
  const tls: ConnectionOptions = { host, ca, rejectUnauthorized: ca !== undefined || mode !== 'no-verify' };
  return {
    host,
    port: Number(url.port || 5432),
    username: query.get('user') ?? decodeURIComponent(url.username),
    password: query.get('password') ?? decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    ssl: ca === undefined && mode === 'disable' ? false : tls,
  };
}
