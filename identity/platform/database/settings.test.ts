import { z } from 'zod';
import { readSettings } from '../../../common/settings';
import { connectionTarget, databaseSettings } from './settings';

const URL = 'postgres://ana:secret@db/identity';
const target = (environment) =>
  connectionTarget(readSettings(z.object(databaseSettings), { DATABASE_URL: URL, ...environment }));

test.each([
  ['host=/run/postgresql&PORT=6432', { host: '/run/postgresql', port: 6432 }],
  ['User=luis&password=a%26b&dbname=other', { username: 'luis', password: 'a&b', database: 'other' }],
  ['ApplicationName=auth&connectTimeout=3', { applicationName: 'auth', connectTimeoutMs: 3000 }],
  ['options=-c%20jit%3Doff&currentschema=a,%20b', { options: String.raw`-c jit=off -c search_path=a,\ b` }],
  ['ssl=true&sslmode=no-verify', { ssl: { rejectUnauthorized: false } }],
  ['target_session_attrs=read-write&pgbouncer=true&gssEncMode=disable', { ssl: false, options: undefined }],
])('?%s is honoured', (parameters, expected) => {
  expect(target({ DATABASE_URL: `${URL}?${parameters}` })).toMatchObject(expected);
});

test.each([
  'sslcert=/me.crt',
  'sslRootCert=/ca.pem',
  'sslfactory=x',
  'sslmode=allow',
  'ssl=1',
  'channel_binding=require',
  'gssencmode=require',
  'target_session_attrs=standby',
  'targetServerType=secondary',
  'readOnly=true',
  'host=a,b',
  'port=1,2',
  'hostaddr=192.0.2.1',
  'service=x',
  'passfile=/x',
  'client_encoding=LATIN1',
  'socketTimeout=5',
  'connect_timeout=soon',
  'sslmdoe=require',
  'constructor=x',
  'sslmode=require&sslmode=disable',
])('?%s is refused by name', (parameter) => {
  const name = parameter.split('=')[0];
  expect(() => target({ DATABASE_URL: `${URL}?${parameter}` })).toThrow(`DATABASE_URL has the parameter ${name},`);
});

test.each([
  'postgres://a,b/identity',
  'postgres://a:1,b:2/identity',
  `${URL}#x?sslmode=require`,
  'postgres://ana:1?secret@db/identity',
])('%s is refused, and not quoted', (DATABASE_URL) =>
  expect(() => target({ DATABASE_URL })).toThrow(/^DATABASE_URL must (?!.*secret)/),
);

test("libpq's variables fill in what the URL leaves out, and no more", () => {
  const variables = {
    PGHOST: 'h',
    PGPORT: '6432',
    PGUSER: 'u',
    PGPASSWORD: ' p ',
    PGDATABASE: 'd',
    PGTZ: 'UTC',
    PGDATA: '/x',
  };
  const filled = { host: 'h', port: 6432, username: 'u', password: ' p ', database: 'd', options: '-c timezone=UTC' };
  expect(target({ DATABASE_URL: 'postgres:///', ...variables })).toMatchObject(filled);
  expect(target(variables)).toMatchObject({ host: 'db', username: 'ana', password: 'secret', database: 'identity' });
});

test.each([
  ['PGSSLMODE', 'prefer'],
  ['PGSSLROOTCERT', '/ca.pem'],
  ['PGSSLCERT', '/me.crt'],
  ['PGSERVICE', 'x'],
  ['PGREQUIRESSL', '1'],
  ['PGCHANNELBINDING', 'require'],
  ['PGDATESTYLE', 'German'],
  ['DATABASE_CA_FILE', '/no/such/file'],
  ['DATABASE_CA_FILE', __filename],
])('%s=%s is refused by name', (name, value) => {
  expect(() => target({ [name]: value })).toThrow(new RegExp(`^${name} `));
});
