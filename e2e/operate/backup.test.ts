import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { withLocalDatabase } from '../../cli/local/database';
import { decodeSnapshot, encodeSnapshot } from '../../cli/operate/snapshot';
import { runTechcup } from '../../cli/operate/testing/command';
import { openPool } from '../../identity/platform/database/connection';
import { readMigrations, runPending } from '../../identity/platform/database/migrate';
import { createDatabase, query } from '../support/database';
import { eventually, expectError } from '../support/http';
import { CHEAP_ACCOUNTS, logIn, register, tryLogIn, tryRefresh } from '../support/people';
import { ADMIN, tokenFor, useSystem } from '../support/stack';

const system = useSystem({ environment: CHEAP_ACCOUNTS });
const cwd = mkdtempSync(join(tmpdir(), 'techcup-backup-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const HISTORY = 'CREATE TABLE identity_migrations (name text);';

const sql = (text, values) => query(system.database.url, text, values);
const techcup = (args, options) =>
  runTechcup([...args, '--local'], { cwd, env: { DATABASE_URL: system.database.url }, ...options });

async function succeed(args, options) {
  const result = await techcup([...args, '--yes'], options);
  expect(result).toMatchObject({ status: 0 });
  return result.output;
}

const atSibling = ({ token }) => system.get('/api/tournaments', { token });

async function expectEnded(session) {
  await eventually(async () => expectError(await atSibling(session), 'token_revoked'));
  expect((await system.get('/api/identity/me', { token: session.token })).status).toBe(401);
  expect((await tryRefresh(system, session)).status).toBe(401);
}

test('a restore brings the accounts back, and ends every session and token from before and after the backup', async () => {
  const saved = await register(system, { fullName: `Ñusta "$1" O'Neil \\ 🏆` });
  const output = await succeed(['backup', 'all.gz']);
  expect(output).not.toContain(new URL(system.database.url).password);
  expect(statSync(join(cwd, 'all.gz')).mode & 0o777).toBe(0o600);

  const json = { currentPassword: saved.password, newPassword: 'changed after the backup' };
  const changed = await system.post('/api/identity/password', { token: saved.token, json });
  const later = { token: changed.body.accessToken, cookie: changed.cookie };
  const lost = await register(system);
  // As after the loss of the volume: the database that is replaced has never heard of this person.
  const unknown = { token: tokenFor({ sub: '424242' }) };
  for (const session of [later, lost, unknown]) expect((await atSibling(session)).status).toBe(200);

  await succeed(['restore', 'all.gz']);

  const back = await logIn(system, saved);
  expect(back).toMatchObject({ id: saved.id, name: saved.name });
  for (const session of [saved, later, lost, unknown]) await expectEnded(session);
  expect((await atSibling(back)).status).toBe(200);
  expect((await tryLogIn(system, lost)).status).toBe(401);
  await expect(sql('DELETE FROM audit_logs')).rejects.toThrow('append-only');
});

test('no id is given out twice, and one that comes back all the same starts with a clean slate', async () => {
  const nextId = async () => Number((await sql("SELECT nextval(pg_get_serial_sequence('users', 'id')) AS id"))[0].id);
  await succeed(['backup', 'ids.gz']);
  const [issued, lost] = [await nextId(), await register(system)];
  await succeed(['restore', 'ids.gz']);
  expect(await nextId()).toBeGreaterThan(issued);

  const heir = { email: 'heir@x.co', password: ADMIN.password };
  await sql(
    `INSERT INTO users (id, email, password, role, status)
     SELECT $1, $2, password, 'PLAYER', 'ACTIVE' FROM users WHERE email = $3`,
    [lost.id, heir.email, ADMIN.email],
  );
  await expectEnded(lost);
  expect((await atSibling(await logIn(system, heir))).status).toBe(200);
});

test('a link that was good at the backup is void, and mail that was waiting is not sent', async () => {
  const person = await register(system);
  const { token } = await logIn(system, ADMIN);
  const { link } = (await system.post(`/api/identity/users/${person.id}/password-reset`, { token })).body;
  await succeed(['backup', 'links.gz']);
  await succeed(['restore', 'links.gz']);

  const json = { token: new URL(link).searchParams.get('token'), newPassword: 'chosen by a stranger' };
  expectError(await system.post('/api/identity/password/reset', { json }), 'invalid_link');
  expect(await sql('SELECT * FROM outbox')).toEqual([]);
});

test('--sessions-only ends every session, and changes nothing else', async () => {
  const person = await register(system);
  expect((await atSibling(person)).status).toBe(200);
  await succeed(['restore', '--sessions-only']);
  await expectEnded(person);
  expect((await atSibling(await logIn(system, person))).status).toBe(200);
});

test('nothing is destroyed without a yes, or for a backup that cannot be restored', async () => {
  await succeed(['backup', 'good.gz']);
  const good = readFileSync(join(cwd, 'good.gz'));
  const snapshot = decodeSnapshot(good);
  writeFileSync(join(cwd, 'cut.gz'), good.subarray(0, -9));
  writeFileSync(join(cwd, 'newer.gz'), encodeSnapshot({ ...snapshot, migrations: [...snapshot.migrations, '999-x'] }));
  writeFileSync(join(cwd, 'bad.gz'), encodeSnapshot({ ...snapshot, rows: { ...snapshot.rows, users: '[{}]' } }));
  const person = await register(system);

  for (const [args, input, complaint] of [
    [['restore', 'good.gz'], '', 'add --yes'],
    [['restore', 'good.gz'], 'no\n', 'Stopped.'],
    [['restore', '--sessions-only'], '\n', 'Stopped.'],
    [['backup', 'good.gz'], 'n\n', 'That file exists'],
    [['restore', 'missing.gz'], 'y\n', 'cannot be read'],
    [['restore', 'cut.gz'], 'y\n', 'damaged'],
    [['restore', 'newer.gz'], 'y\n', 'A newer release'],
    [['restore', 'bad.gz'], 'y\n', 'not-null'],
  ]) {
    expect(await techcup(args, { input })).toMatchObject({ status: 1, output: expect.stringContaining(complaint) });
  }
  expect(readFileSync(join(cwd, 'good.gz'))).toEqual(good);
  expect((await tryRefresh(system, person)).status).toBe(200);
}, 180_000);

test.each([
  ['CREATE TABLE users (id int); CREATE TABLE sessions (id int)', 'sessions, users'],
  [`${HISTORY} CREATE TABLE teams (id int)`, 'teams'],
  [`${HISTORY} CREATE FUNCTION goals() RETURNS int RETURN 1`, 'goals'],
  [`${HISTORY} CREATE EXTENSION citext`, 'citext'],
  [`${HISTORY} CREATE TABLE users (id int); CREATE SCHEMA bi; CREATE VIEW bi.people AS TABLE users`, 'bi.people'],
])("a database with someone else's objects is left alone: %s", async (statements, names) => {
  const env = { DATABASE_URL: await createDatabase() };
  await query(env.DATABASE_URL, statements);
  writeFileSync(join(cwd, 'any.gz'), '');
  const output = expect.stringContaining(`also holds ${names}.`);
  expect(await techcup(['restore', 'any.gz', '--yes'], { env })).toMatchObject({ status: 1, output });
});

test('--sessions-only works in the schema that the URL names', async () => {
  const url = await createDatabase();
  await query(url, 'CREATE SCHEMA auth; CREATE TABLE links AS SELECT 1 AS theirs');
  const env = { DATABASE_URL: `${url}?currentSchema=auth` };
  const pool = openPool(env, { size: 1 });
  await pool.transaction((transaction) => runPending(pool, transaction));
  await pool.close();
  await succeed(['restore', '--sessions-only'], { env });
  expect(await query(url, 'SELECT subject, theirs FROM auth.revocations, links')).toEqual([
    { subject: 'user:-1', theirs: 1 },
  ]);
});

test("a backup of the first release's tables restores into a data folder that is gone, with no stack running", async () => {
  const DATABASE_URL = await createDatabase();
  const pool = openPool({ DATABASE_URL }, { size: 1 });
  await pool.transaction((transaction) => runPending(pool, transaction, readMigrations().slice(0, 5)));
  await pool.query(`
    INSERT INTO users (id, email, password, role) VALUES (9007199254740993, 'ana@x.co', 'hash', 'PLAYER');
    INSERT INTO refresh_tokens (token_hash, user_id, created_at, expires_at, revoked)
    VALUES ('of the Java service', 9007199254740993, now(), now() + '1 day', false)`);
  await pool.close();
  await succeed(['backup', 'released.gz'], { env: { DATABASE_URL } });

  await succeed(['restore', 'released.gz'], { env: {} });

  const counts = `SELECT id, (SELECT count(*)::int FROM refresh_tokens) AS tokens,
    (SELECT count(*)::int FROM identity_migrations) AS migrations FROM users`;
  expect(await withLocalDatabase({ cwd, environment: {} }, (url) => query(url, counts))).toEqual([
    { id: '9007199254740993', tokens: 0, migrations: readMigrations().length },
  ]);
}, 180_000);
