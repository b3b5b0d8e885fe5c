import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createDatabase, query } from '../../e2e/support/database';
import { atOnce, newAddress, newEmail } from '../../identity/testing/client';
import { enrol } from '../../identity/testing/codes';
import { DATA_KEY, PUBLIC_URL, tokenOf } from '../../identity/testing/mail';
import { useIdentity } from '../../identity/testing/replica';
import { openDatabase } from '../local/database';
import { freePort } from '../local/ports';

const { world, identity } = useIdentity({ DATA_KEY });
const cwd = mkdtempSync(join(tmpdir(), 'techcup-admin-'));
afterAll(() => rmSync(cwd, { recursive: true }));

const MAIN = join(__dirname, '../../dist/cli/main.js');

// Python, which the tests need anyway, gives the command a terminal.
const ON_TERMINAL = ['python3', '-c', 'import pty, sys; pty.spawn(sys.argv[1:])'];

const reset = (args, options) => techcup(['admin', 'reset', ...args], options);

function techcup(args, { env = { DATABASE_URL: world.databaseUrl }, input = '', through = [] } = {}) {
  const [program, ...command] = [...through, process.execPath, MAIN, ...args];
  return new Promise((resolve) => {
    const child = execFile(
      program,
      command,
      { cwd, env: { PATH: process.env.PATH, ...env } },
      (error, stdout, stderr) =>
        resolve({ status: error?.code ?? 0, stdout, stderr, password: /^Password: (.+)$/m.exec(stdout)?.[1] }),
    );
    child.stdin.end(input);
  });
}

test('with only DATABASE_URL, an operator makes an admin and gets a random password', async () => {
  const email = newEmail();
  const { password } = await reset([email]);

  expect(await world.audit(email)).toMatchObject([{ action: 'REGISTER', details: expect.stringContaining('reset') }]);
  expect((await identity.logIn({ email, password })).role).toBe('ADMIN');
});

test('a locked-out, inactive person is recovered, and their old password and sessions are gone', async () => {
  const person = await identity.newPerson();
  const address = newAddress();
  await atOnce(10, () => identity.login({ ...person, password: 'a wrong guess' }, { address }));
  await world.sql("UPDATE users SET status = 'INACTIVE' WHERE id = $1", [person.id]);

  const { stdout } = await reset([person.email.toUpperCase(), '--password-stdin'], { input: 'chosen by hand\r\n' });

  expect(stdout).not.toContain('chosen by hand');
  expect((await world.audit(person.email)).at(-1).action).toBe('PASSWORD_CHANGE');
  const recovered = await identity.logIn({ ...person, password: 'chosen by hand' }, { address });
  expect(recovered).toMatchObject({ id: person.id, role: 'ADMIN' });
  await identity.login(person).expect(401);
  await identity.me(person).expect(401);
  await identity.refresh(person).expect(401);
  expect((await identity.feed()).entries).toContainEqual(expect.objectContaining({ userId: String(person.id) }));
});

test('it works on a database that identity has never seen', async () => {
  const DATABASE_URL = await createDatabase();
  await reset(['first@example.edu'], { env: { DATABASE_URL } });
  expect(await query(DATABASE_URL, 'SELECT email, role FROM users')).toEqual([
    { email: 'first@example.edu', role: 'ADMIN' },
  ]);
});

test("without DATABASE_URL it works on the local stack's database", async () => {
  const env = { DATA_DIR: join(cwd, 'data') };
  const local = await openDatabase({ environment: env, cwd });
  try {
    await reset(['local@example.edu'], { env });
    expect(await query(local.url, 'SELECT email FROM users')).toEqual([{ email: 'local@example.edu' }]);
  } finally {
    await local.stop();
  }
});

test.each([
  ['a bad email', ['nobody'], {}, 'is not an email address'],
  ['a weak password', ['a@example.edu', '--password-stdin'], { input: 'short' }, 'from 8 characters'],
  ['a password as an argument', ['a@example.edu', 'a long password'], {}, 'too many arguments'],
  ['no database', ['a@example.edu'], { env: {} }, 'DATABASE_URL is required'],
])('%s gets one clear message', async (_, args, options, message) => {
  const { status, stderr } = await reset(args, options);
  expect(status).toBe(1);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('a database that is not running is named as the cause', async () => {
  const env = { DATABASE_URL: `postgres://nobody:nothing@127.0.0.1:${await freePort()}/none` };
  expect(await reset(['a@example.edu'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot be reached'),
  });
});

test('it does not take over the Java service’s database without being told the time zone', async () => {
  const DATABASE_URL = await createDatabase();
  await query(DATABASE_URL, readFileSync(join(__dirname, '../../identity/testing/hibernate.sql'), 'utf8'));
  const refused = await reset([newEmail()], { env: { DATABASE_URL } });
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('JAVA_TIME_ZONE is required') });
  expect((await reset([newEmail()], { env: { DATABASE_URL, JAVA_TIME_ZONE: 'America/Bogota' } })).status).toBe(0);
});

test('a promotion is recorded as one, and takes away the second factor', async () => {
  const person = await enrol(world, identity, await identity.newPerson());
  const { password } = await reset([person.email]);
  expect(await world.audit(person.email)).toContainEqual(
    expect.objectContaining({
      action: 'ROLE_CHANGE',
      target_id: String(person.id),
      details: expect.stringContaining('INVITED to ADMIN'),
    }),
  );
  await identity.login({ ...person, password }).expect(200);
});

test('on a terminal it asks before it creates or promotes, and not before it recovers an admin', async () => {
  const [{ email }, typo] = [await identity.newPerson(), newEmail()];
  const answering = async (input, who) => (await reset([who], { through: ON_TERMINAL, input })).stdout;
  const roles = () => world.sql('SELECT role FROM users WHERE email IN ($1, $2)', [email, typo]);

  expect(await answering('n\n', typo)).toContain('Make a new ADMIN?');
  expect(await answering('\n', email)).toContain('Promote to ADMIN?');
  expect(await roles()).toEqual([{ role: 'INVITED' }]);
  await answering('y\n', email);
  expect(await roles()).toEqual([{ role: 'ADMIN' }]);
  expect(await answering('n\n', email)).toContain('Password: ');
});

test('user link prints a reset link, changes no role, and makes nobody', async () => {
  const [person, env] = [await identity.newPerson(), { DATABASE_URL: world.databaseUrl, PUBLIC_URL }];
  const { stdout } = await techcup(['user', 'link', person.email], { env });
  expect(stdout).toMatch(new RegExp(`^${PUBLIC_URL}/identity/reset\\?token=\\S+\n$`));
  await identity.reset(tokenOf(stdout), 'a brand new password').expect(204);
  expect((await identity.logIn({ ...person, password: 'a brand new password' })).role).toBe('INVITED');

  expect(await techcup(['user', 'link', newEmail()], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('No account'),
  });
  expect((await techcup(['user', 'link', person.email])).stderr).toContain('PUBLIC_URL is required');
});
