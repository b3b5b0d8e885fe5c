import { execFileSync } from 'node:child_process';
import { chownSync, copyFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { startPostgres } from '../../../cli/local/postgres';
import { query } from '../../../e2e/support/database';
import { until, useIdentity } from '../../testing/replica';
import { isOutage, openPool, selectOn } from './connection';

describe('a database with a certificate from a private CA', () => {
  const folder = mkdtempSync(join(tmpdir(), 'techcup-tls-'));
  let postgres, ca, otherCa;

  function certify(name, extraArgs = []) {
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name}`.split(' ');
    const files = ['-keyout', `${name}.key`, '-out', `${name}.crt`];
    execFileSync('openssl', [...request, ...files, ...extraArgs], { cwd: folder, stdio: 'pipe' });
    return readFileSync(join(folder, `${name}.crt`), 'utf8');
  }

  async function isEncrypted(address) {
    const pool = openPool(address, { size: 1 });
    try {
      return (await selectOn(pool)('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()'))[0].ssl;
    } finally {
      await pool.close();
    }
  }

  beforeAll(async () => {
    [ca, otherCa] = [certify('ca'), certify('other')];
    certify('server', ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'subjectAltName=IP:127.0.0.1']);
    const directory = join(folder, 'postgres');
    postgres = await startPostgres({ directory, password: 'p@ss:w/rd%#?' });
    const { uid, gid } = statSync(directory);
    for (const file of ['server.crt', 'server.key']) {
      copyFileSync(join(folder, file), join(directory, file));
      chownSync(join(directory, file), uid, gid);
    }
    await query(postgres.url, 'ALTER SYSTEM SET ssl = on');
    await query(postgres.url, 'SELECT pg_reload_conf()');
    await until(async () => (await query(postgres.url, 'SHOW ssl'))[0].ssl === 'on');
  });

  afterAll(async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true });
  });

  test.each(['', '?sslmode=require', '?sslmode=disable'])(
    'is reached over TLS with DATABASE_CA and "%s"',
    async (mode) => {
      expect(await isEncrypted({ DATABASE_URL: postgres.url + mode, DATABASE_CA: ca })).toBe(true);
    },
  );

  test('is refused under another CA, under none, and under a name that it does not have', async () => {
    const byName = postgres.url.replace('127.0.0.1', 'localhost');
    await expect(isEncrypted({ DATABASE_URL: postgres.url, DATABASE_CA: otherCa })).rejects.toThrow(/certificate/);
    await expect(isEncrypted({ DATABASE_URL: `${postgres.url}?sslmode=require` })).rejects.toThrow(/certificate/);
    await expect(isEncrypted({ DATABASE_URL: byName, DATABASE_CA: ca })).rejects.toThrow(/does not match/);
  });

  test('verify-ca checks the CA and not the name', async () => {
    const DATABASE_URL = `${postgres.url.replace('127.0.0.1', 'localhost')}?sslmode=verify-ca`;
    expect(await isEncrypted({ DATABASE_URL, DATABASE_CA: ca })).toBe(true);
    await expect(isEncrypted({ DATABASE_URL, DATABASE_CA: otherCa })).rejects.toThrow(/certificate/);
    await expect(isEncrypted({ DATABASE_URL })).rejects.toThrow(/certificate/);
  });

  test('DATABASE_CA_FILE may be a large bundle, and may be renewed under a running pool', async () => {
    const DATABASE_CA_FILE = join(folder, 'bundle.pem');
    writeFileSync(DATABASE_CA_FILE, otherCa);
    const pool = openPool({ DATABASE_URL: postgres.url, DATABASE_CA_FILE }, { size: 1 });
    await expect(pool.query('SELECT 1')).rejects.toThrow(/certificate/);
    rmSync(DATABASE_CA_FILE);
    expect(isOutage(await pool.query('SELECT 1').catch((error) => error))).toBe(true);
    writeFileSync(DATABASE_CA_FILE, [...rootCertificates, ca, otherCa].join('\n'));
    expect(await selectOn(pool)('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()')).toEqual([{ ssl: true }]);
    await pool.close();
  });

  test.each([
    ['?sslMode=verify-full', {}],
    ['?SSLMODE=Require', {}],
    ['?ssl=true', { PGSSLMODE: 'disable' }],
    ['', { PGSSLMODE: 'verify-full' }],
  ])('"%s" with %j never means clear text', async (parameters, variables) => {
    await expect(isEncrypted({ DATABASE_URL: postgres.url + parameters, ...variables })).rejects.toThrow(/certificate/);
  });

  test('is taken on trust only with sslmode=no-verify', async () => {
    expect(await isEncrypted({ DATABASE_URL: `${postgres.url}?sslmode=no-verify` })).toBe(true);
    expect(await isEncrypted({ DATABASE_URL: postgres.url })).toBe(false);
  });
});

describe('for a pooler in transaction mode', () => {
  const { world, identity } = useIdentity({ DATABASE_POOL_SIZE: '1' });

  test('a connection that has served requests holds no setting, lock or prepared statement', async () => {
    await identity.logout(await identity.logIn(await identity.newPerson())).expect(204);
    const { select } = identity.context.database;

    expect(
      await select("SELECT name FROM pg_settings WHERE source IN ('session', 'client') AND name <> 'client_encoding'"),
    ).toEqual([{ name: 'application_name' }]);
    expect(await select('SELECT name FROM pg_prepared_statements')).toEqual([]);
    const here = '(SELECT oid FROM pg_database WHERE datname = current_database())';
    expect(await world.sql(`SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND database = ${here}`)).toEqual([]);
  });
});
