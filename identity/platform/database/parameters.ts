/** What the URL's parameters and libpq's variables can decide. */
export type Key =
  | 'host'
  | 'port'
  | 'user'
  | 'password'
  | 'dbname'
  | 'sslmode'
  | 'ssl'
  | 'options'
  | 'application_name'
  | 'fallback_application_name'
  | 'connect_timeout'
  | 'search_path'
  | 'timezone';

interface Parameter {
  /** In a URL, in any letter case: libpq's, then those of JDBC and other drivers. */
  names: string[];
  variable?: `PG${string}`;
  /** Without it, the values that pass say what identity does anyway. */
  sets?: Key;
  /** The values that pass, in any letter case. Default: any. */
  only?: string[];
  pattern?: RegExp;
  /** What to do in place of a value that does not pass. */
  advice?: string;
}

const NONE: string[] = [];
const CA = 'give the certificates in DATABASE_CA or DATABASE_CA_FILE';
const URL_ONLY = 'put the address and the password in DATABASE_URL';

// A URL parameter that is not here is refused. A variable must be here to be noticed, since other programs' names
// begin with PG too. pg reads PGPASSFILE and PGSSLNEGOTIATION itself.
export const PARAMETERS: Parameter[] = [
  { names: ['host'], variable: 'PGHOST', sets: 'host', pattern: /^[^,]+$/, advice: "name one host, the primary's" },
  { names: ['port'], variable: 'PGPORT', sets: 'port', pattern: /^\d{1,5}$/, advice: 'give one number' },
  { names: ['user'], variable: 'PGUSER', sets: 'user' },
  { names: ['password'], variable: 'PGPASSWORD', sets: 'password' },
  { names: ['dbname'], variable: 'PGDATABASE', sets: 'dbname' },
  {
    names: ['sslmode'],
    variable: 'PGSSLMODE',
    sets: 'sslmode',
    only: ['disable', 'require', 'verify-ca', 'verify-full', 'no-verify'],
  },
  { names: ['ssl'], sets: 'ssl', only: ['true', 'false'] },
  { names: ['options'], variable: 'PGOPTIONS', sets: 'options' },
  { names: ['currentSchema', 'search_path', 'schema'], sets: 'search_path' },
  { names: ['timezone'], variable: 'PGTZ', sets: 'timezone' },
  { names: ['application_name', 'ApplicationName'], variable: 'PGAPPNAME', sets: 'application_name' },
  { names: ['fallback_application_name'], sets: 'fallback_application_name' },
  {
    names: ['connect_timeout', 'connectTimeout'],
    variable: 'PGCONNECT_TIMEOUT',
    sets: 'connect_timeout',
    pattern: /^[1-9]\d{0,4}$/,
    advice: 'give a number of seconds, from 1',
  },

  { names: ['client_encoding'], variable: 'PGCLIENTENCODING', only: ['utf8', 'utf-8'] },
  { names: ['datestyle'], variable: 'PGDATESTYLE', pattern: /^iso\b/i, advice: 'identity needs ISO' },
  { names: ['target_session_attrs'], variable: 'PGTARGETSESSIONATTRS', only: ['any', 'read-write', 'primary'] },
  { names: ['targetServerType'], only: ['any', 'primary', 'master', 'preferPrimary'] },
  { names: ['channel_binding', 'channelBinding'], variable: 'PGCHANNELBINDING', only: ['disable', 'prefer'] },
  { names: ['gssencmode'], variable: 'PGGSSENCMODE', only: ['disable', 'prefer'] },
  { names: ['load_balance_hosts'], variable: 'PGLOADBALANCEHOSTS', only: ['disable'] },
  { names: ['sslcompression'], variable: 'PGSSLCOMPRESSION', only: ['0'] },
  { names: ['sslsni'], variable: 'PGSSLSNI', only: ['1'] },
  { names: ['sslcertmode'], variable: 'PGSSLCERTMODE', only: ['disable', 'allow'] },
  { names: ['ssl_min_protocol_version'], variable: 'PGSSLMINPROTOCOLVERSION', only: ['TLSv1.2'] },
  { names: ['sslnegotiation'], only: ['postgres'] },
  { names: ['keepalives', 'tcpKeepAlive'], only: ['1', 'true'] },
  { names: ['readOnly'], only: ['false'] },
  { names: ['prepareThreshold'], only: ['0'] },
  { names: ['pgbouncer'], only: ['true'] },

  { names: ['sslrootcert'], variable: 'PGSSLROOTCERT', only: NONE, advice: CA },
  { names: ['sslfactory'], only: NONE, advice: `use sslmode, and ${CA}` },
  { names: ['requiressl'], variable: 'PGREQUIRESSL', only: NONE, advice: 'use sslmode' },
  { names: ['service'], variable: 'PGSERVICE', only: NONE, advice: URL_ONLY },
  { names: ['hostaddr'], variable: 'PGHOSTADDR', only: NONE, advice: URL_ONLY },
  { names: ['socketTimeout', 'loginTimeout', 'statement_timeout'], only: NONE, advice: 'use DATABASE_TIMEOUT_MS' },
  { names: ['connection_limit', 'pool_max_conns'], only: NONE, advice: 'use DATABASE_POOL_SIZE' },
  ...(
    [
      'PGSSLCERT',
      'PGSSLKEY',
      'PGSSLCRL',
      'PGSSLCRLDIR',
      'PGSSLMAXPROTOCOLVERSION',
      'PGREQUIREAUTH',
      'PGREQUIREPEER',
      'PGKRBSRVNAME',
      'PGGSSLIB',
      'PGGSSDELEGATION',
      'PGGEQO',
      'PGMINPROTOCOLVERSION',
      'PGMAXPROTOCOLVERSION',
    ] as const
  ).map((variable) => ({ names: [], variable, only: NONE })),
];

/** Why the value cannot be honoured, if it cannot. It never quotes the value. */
export function problemWith({ only, pattern, advice }: Pick<Parameter, 'only' | 'pattern' | 'advice'>, value: string) {
  if (only?.length === 0) return `is not supported: ${advice ?? 'remove it'}`;
  if (only && !only.some((one) => one.toLowerCase() === value.toLowerCase())) return `can only be ${only.join(', ')}`;
  return pattern?.test(value) === false ? `has a value that is not supported: ${advice}` : undefined;
}
