import { createLogger } from '../../../common/logging';
import { UsageError } from '../../../common/settings';
import { createDatabase, query } from '../../../e2e/support/database';
import { createWorld } from '../../testing/replica';
import { migrate } from './migrate';

const start = (DATABASE_URL) => migrate({ DATABASE_URL, JAVA_TIME_ZONE: 'UTC' }, createLogger('test', 'error'));
const nameOf = (url) => new URL(url).pathname.slice(1);

async function expectStop(url, cause) {
  const error = await start(url).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(cause);
}

const shapeOfPublic = (url) =>
  query(
    url,
    `SELECT concat_ws(' ', table_name, column_name, data_type) AS part FROM information_schema.columns
     WHERE table_schema = 'public'
     UNION SELECT conname FROM pg_constraint WHERE connamespace = 'public'::regnamespace ORDER BY 1`,
  );

test("it works in a schema of its own, beside others' tables, whatever the styles of dates and strings", async () => {
  const url = await createDatabase();
  const settings = [
    "datestyle = 'SQL, DMY'",
    "timezone = 'Asia/Kathmandu'",
    'intervalstyle = sql_standard',
    'bytea_output = escape',
    'standard_conforming_strings = off',
    'client_encoding = LATIN1',
  ];
  await query(
    url,
    `CREATE SCHEMA auth; CREATE TABLE users (id uuid); CREATE TABLE sessions (id int);
     CREATE TABLE audit_logs (action text CHECK (action <> ''), timestamp timestamp);
     ${settings.map((setting) => `ALTER DATABASE ${nameOf(url)} SET ${setting}`).join(';')}`,
  );
  const before = await shapeOfPublic(url);
  const world = await createWorld({ databaseUrl: `${url}?currentSchema=auth,public` });
  try {
    const identity = await world.start();
    const fullName = String.raw`Peña \' ⚽`;
    const person = await identity.logIn(await identity.newPerson({ fullName }));
    expect((await identity.refresh(person).expect(200)).body.user.name).toBe(fullName);
    const { body } = await identity.call('get', '/sessions', { as: person }).expect(200);
    expect(Date.parse(body[0].createdAt)).toBe(world.clock.now());
    await identity.logout(person).expect(204);
    await identity.me(person).expect(401);
  } finally {
    await world.close();
  }
  expect(await shapeOfPublic(url)).toEqual(before);
});

describe('the start stops, names the cause and changes nothing', () => {
  let url;
  beforeAll(async () => {
    url = await createDatabase();
  });
  afterEach(() => query(url, 'DROP SCHEMA public CASCADE; CREATE SCHEMA public'));

  test.each([
    ['options=-c default_transaction_isolation=serializable', /default_transaction_isolation = serializable/],
    ['options=-c default_transaction_read_only=on', /read-only/],
    ['options=-c no_such_setting=on', /no_such_setting/],
    ['currentSchema=missing', /search_path \(missing\)/],
  ])('with %s', (parameter, cause) => expectStop(`${url}?${parameter}`, cause));

  test.each(['LATIN1', 'SQL_ASCII'])('with the encoding %s', async (encoding) => {
    const other = `${url}_${encoding.toLowerCase()}`;
    await query(url, `CREATE DATABASE ${nameOf(other)} ENCODING ${encoding} TEMPLATE template0`);
    await expectStop(other, `encoding ${encoding}`);
  });

  test('when a schema that used to be ignored would hide the accounts', async () => {
    await start(url);
    await query(url, 'CREATE SCHEMA auth');
    await expectStop(`${url}?currentSchema=auth`, /tables in the schema public.*leads to auth/);
  });

  test.each([
    ['TABLE users (id uuid, email text, password text, role text)', /users .*id has another type/],
    ['TABLE users (id bigint, email text, password text, role text)', /users .*no sequence/],
    ['TABLE users (id serial, email text, password text, role text, shop_id int)', /users .*shop_id/],
    ['TABLE audit_logs (id serial, action text, timestamp timestamp)', /audit_logs .*no column user_email/],
    ['TABLE identity_migrations (version int)', /identity_migrations/],
    ['VIEW sessions AS SELECT 1', /holds sessions\./],
    ["FUNCTION email_key(varchar) RETURNS text LANGUAGE sql AS 'SELECT 1::text'", /holds email_key\./],
  ])("with someone else's %s", async (object, cause) => {
    await query(url, `CREATE ${object}`);
    const before = await shapeOfPublic(url);
    await expectStop(url, cause);
    expect(await shapeOfPublic(url)).toEqual(before);
  });

  test("with someone else's table under the name of any table or function that the migrations make", async () => {
    await start(url);
    const made = await query(
      url,
      `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'identity_migrations'
       UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
         AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e')`,
    );
    const tables = made.map(({ name }) => `CREATE TABLE ${name} (theirs int)`).join(';');
    await query(url, `DROP SCHEMA public CASCADE; CREATE SCHEMA public; ${tables}`);
    const { message } = await start(url).catch((error) => error);
    expect(made.length).toBeGreaterThan(10);
    expect(made.filter(({ name }) => !message.includes(` ${name}`))).toEqual([]);
  });
});
