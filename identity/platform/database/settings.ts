import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { z } from 'zod';
import { PARAMETERS, problemWith, type Key } from './parameters';

const SHAPE = 'must look like postgres://user:password@host:5432/database, with special characters percent-encoded';

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

const parameterNamed = (name: string) =>
  PARAMETERS.find(({ names }) => names.some((known) => known.toLowerCase() === name.toLowerCase()));

function urlProblems(text: string): string[] {
  const isUrl = /^postgres(ql)?:\/\/[^#]+$/.test(text) && succeeds(() => connectionTarget({ DATABASE_URL: text }));
  if (!isUrl) return [SHAPE];
  const url = new URL(text);
  if (url.hostname.includes(',')) return ["must name one host, the primary's"];
  const seen = new Map<unknown, string>();
  return [...url.searchParams].flatMap(([name, value]) => {
    // A password with a bare ? or & in it ends up here in pieces, and must not be quoted.
    if (!/^[\w.-]+$/.test(name)) return SHAPE;
    const parameter = parameterNamed(name);
    const isRepeated = (seen.get(parameter) ?? value) !== value;
    seen.set(parameter, value);
    const problem = problemWith(parameter ?? { only: [] }, value) ?? (isRepeated ? 'is given twice' : undefined);
    return problem ? `has the parameter ${name}, which ${problem}` : [];
  });
}

const checked = (text: z.ZodString, problemsOf: (text: string) => string[]) =>
  text.superRefine((value, context) => problemsOf(value).forEach((problem) => context.addIssue(problem)));

/** They have no description, which keeps them out of the table of settings. */
const libpqVariables: object = Object.fromEntries(
  PARAMETERS.flatMap(({ variable, ...rule }) =>
    variable ? [[variable, checked(z.string(), (value) => [problemWith(rule, value) ?? []].flat()).optional()]] : [],
  ),
);

export const databaseSettings = {
  DATABASE_URL: checked(z.string().trim(), urlProblems).describe(
    'PostgreSQL 13 or later, as `postgres://user:password@host:5432/database`.',
  ),
  DATABASE_CA: z
    .string()
    .refine((pem) => succeeds(() => new X509Certificate(pem)), 'must be the text of a PEM certificate')
    .optional()
    .describe("The PEM text of the private CA that signed the database's certificate. Turns TLS on."),
  DATABASE_CA_FILE: z
    .string()
    .trim()
    .refine(
      (file) => succeeds(() => new X509Certificate(readFileSync(file, 'utf8'))),
      'must be the path of a readable file of PEM certificates',
    )
    .optional()
    .describe('The same, as a file that may hold many. It is read for each new connection.'),
  ...libpqVariables,
};

/** With libpq's variables, which fill in what the URL leaves out. */
export interface DatabaseAddress {
  DATABASE_URL: string;
  DATABASE_CA?: string;
  DATABASE_CA_FILE?: string;
}

function valuesOf(address: DatabaseAddress): Partial<Record<Key, string>> {
  const { hostname, port, username, password, pathname, searchParams } = new URL(address.DATABASE_URL);
  const inPlace = {
    host: hostname.replace(/^\[(.*)]$/, '$1'),
    port,
    user: username,
    password,
    dbname: pathname.slice(1),
  };
  const variables: Record<string, string | undefined> = { ...address };
  const weakestFirst = [
    ...PARAMETERS.map(({ sets, variable }) => [sets, variable && variables[variable]]),
    ...Object.entries(inPlace).map(([key, value]) => [key, decodeURIComponent(value)]),
    ...[...searchParams].map(([name, value]) => [parameterNamed(name)?.sets, value]),
  ];
  return Object.fromEntries(weakestFirst.filter(([key, value]) => key && value)) as Partial<Record<Key, string>>;
}

/**
 * Unlike in libpq, `require` verifies the certificate and its name. So does `verify-ca` without a CA of one's own,
 * since a public CA signs for anyone.
 */
function tlsOf({ DATABASE_CA, DATABASE_CA_FILE }: DatabaseAddress, mode: string): ConnectionOptions | false {
  const ca = [DATABASE_CA, DATABASE_CA_FILE && readFileSync(DATABASE_CA_FILE, 'utf8')].filter(Boolean).join('\n');
  if (!ca) return mode !== 'disable' && { rejectUnauthorized: mode !== 'no-verify' };
  return { ca, rejectUnauthorized: true, ...(mode === 'verify-ca' && { checkServerIdentity: () => undefined }) };
}

export function connectionTarget(address: DatabaseAddress) {
  const values = valuesOf(address);
  const session = (['search_path', 'timezone'] as const).flatMap((name) =>
    values[name] ? `-c ${name}=${values[name].replace(/[\s\\]/g, '\\$&')}` : [],
  );
  const mode = values.sslmode?.toLowerCase() ?? 'disable';
  // JDBC's ssl=true gives way to the URL's own sslmode, but not to a variable that would turn TLS off.
  const insists = values.ssl?.toLowerCase() === 'true' && !/[?&]sslmode=/i.test(address.DATABASE_URL);
  return {
    host: values.host ?? 'localhost',
    port: Number(values.port ?? 5432),
    username: values.user ?? '',
    password: values.password ?? '',
    database: values.dbname ?? '',
    ssl: tlsOf(address, insists ? 'verify-full' : mode),
    options: [values.options ?? [], session].flat().join(' ') || undefined,
    applicationName: values.application_name ?? values.fallback_application_name ?? 'techcup-identity',
    connectTimeoutMs: values.connect_timeout === undefined ? undefined : 1000 * Number(values.connect_timeout),
  };
}
