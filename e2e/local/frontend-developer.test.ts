import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROLES } from '../../common/roles';
import { eventually, send } from '../support/http';
import { newProject, up } from './up';

const PRODUCTION = join(__dirname, '../../charts/routes.production.ts');
const cwd = newProject();
let stack;

afterEach(() => stack.stop());
afterAll(() => rmSync(cwd, { recursive: true }));

const printedAccounts = () =>
  Array.from(stack.output().matchAll(/^ {2}([A-Z]+) +(\S+) \/ (\S+)$/gm), ([, role, email, password]) => ({
    role,
    email,
    password,
  }));

async function logIn(json) {
  const { user, accessToken } = (await stack.send('POST', '/api/auth/login', { json })).body;
  return { ...user, token: accessToken };
}

test('--demo gives one account of each role, the same ones after a restart, under the production routes', async () => {
  stack = await up(cwd, {}, '--demo', '--routes', PRODUCTION);
  await stack.started();
  const accounts = printedAccounts();
  expect(accounts.map(({ role }) => role)).toEqual(ROLES);
  for (const account of accounts) expect(await logIn(account)).toMatchObject({ role: account.role });
  const guest = await logIn(accounts[0]);
  expect((await stack.send('DELETE', `/api/users/${guest.id}`, guest)).status).toBe(403);
  const promotion = { ...guest, json: { role: 'PLAYER' } };
  expect((await stack.send('PATCH', `/api/auth/users/${guest.id}/role`, promotion)).status).toBe(200);

  await stack.stop();
  stack = await up(cwd, { PGSSLMODE: 'require', PGSERVICE: 'another' }, '--demo');
  await stack.started();
  expect(printedAccounts()).toEqual(accounts);
  const again = await logIn(accounts[0]);
  expect(again).toMatchObject({ id: guest.id, role: 'INVITED' });
  expect((await stack.send('GET', `/api/users/${guest.id}`, again)).body).toMatchObject({ email: guest.email });
}, 240_000);

test('--demo is refused on a database that the stack did not make', async () => {
  stack = await up(cwd, { DATABASE_URL: 'postgres://localhost:1/theirs' }, '--demo');
  expect([await stack.exited, stack.output()]).toEqual([1, expect.stringMatching(/^techcup: --demo .*DATABASE_URL/)]);
});

test('the banner is whole, / leads everywhere until a route takes it, and a mail reaches the inbox', async () => {
  const headers = "export default { cors: { allowHeaders: ['X-Season'] } };";
  writeFileSync(join(cwd, 'settings.ts'), headers);
  stack = await up(cwd);
  await stack.started();
  const [banner] = /^TechCup is up.*Ctrl-C stops everything\.$/ms.exec(stack.output());
  expect(banner).not.toMatch(/^\{/m);
  expect(stack.output().replace(banner, '')).not.toMatch(/^[^{[\n]/m);

  const [, inbox] = /Inbox +(\S+)/.exec(banner);
  const links = Array.from((await stack.send('GET', '/')).text.matchAll(/href="(.*?)"/g), ([, link]) => link);
  expect(links).toEqual(['/swagger-ui.html', '/identity/admin', inbox]);

  await stack.send('POST', '/api/auth/password/forgot', { json: { email: 'admin@techcup.local' } });
  const link = `http://localhost:${stack.port}/identity/reset?token=`;
  await eventually(async () => expect((await send(inbox, { path: '/' })).text).toContain(link));

  const preflight = { origin: 'http://localhost:5173', 'access-control-request-method': 'GET' };
  const allowed = (await stack.send('OPTIONS', '/api/teams', { headers: preflight })).headers;
  expect(allowed['access-control-allow-headers']).toMatch(/x-season/i);

  const site = "route({ id: 'site', path: '/**', public: true, to: service({ name: 'site', port: 80 }) })";
  const source = `import { route, service } from 'techcup-gateway'; export default [${site}];`;
  writeFileSync(join(cwd, 'routes.ts'), source);
  const { received } = await eventually(async () => {
    const { body } = await stack.send('GET', '/');
    expect(body?.standIn).toBe('site');
    return body;
  });
  expect(received.headers).not.toHaveProperty('x-internal-secret');
}, 120_000);
