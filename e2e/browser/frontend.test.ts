import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../../common/server';
import { eventually } from '../support/http';
import { registrationForm, tryLogIn } from '../support/people';
import { useSystem } from '../support/stack';
import { screenshot, useBrowser } from './chromium';

const LEEWAY_MS = 3_000;
const PAGE = readFileSync(join(__dirname, 'frontend.html'));
const servePage = () =>
  serve((_, response) => response.setHeader('content-type', 'text/html').end(PAGE), { host: '127.0.0.1', port: 0 });
const originOf = ({ port }) => `http://127.0.0.1:${port}`;

// Another port is another origin but the same site, so SameSite does not keep the cookie from the unlisted page.
let listed, unlisted;
const system = useSystem(async () => {
  [listed, unlisted] = [await servePage(), await servePage()];
  return { environment: { FRONTEND_URL: originOf(listed), REFRESH_LEEWAY_MS: `${LEEWAY_MS}` } };
});
const browser = useBrowser();
afterAll(() => Promise.all([listed.close(), unlisted.close()]));

const open = (server) => browser.openTab(`${originOf(server)}/?gateway=${system.url}`);
const call = (tab, request) => tab.evaluate((given) => globalThis.call(given), request);
const REFRESH = { path: '/api/identity/refresh' };
const teams = (token?) => ({ method: 'GET', path: '/api/teams', token });

/** It signs nobody in, and outlasts a logout. */
const DEVICE = { name: 'techcup_device', httpOnly: true };

test('a page on a listed origin registers, refreshes from two tabs at once, reads a 401 and logs out', async () => {
  const tabs = [await open(listed), await open(listed)];
  const [tab] = tabs;
  const registered = await call(tab, { path: '/api/identity/register', json: registrationForm() });
  expect(registered).toMatchObject({ status: 201, body: { user: { name: 'Ana Pérez' } } });
  expect(await browser.cookies()).toMatchObject([
    { name: 'refresh_token', httpOnly: true, sameSite: 'Strict' },
    DEVICE,
  ]);
  expect(await tab.evaluate('document.cookie')).toBe('');

  // Neither request is answered until both are made, so both carry the same cookie.
  const { pid } = system.envoy.process;
  process.kill(pid, 'SIGSTOP');
  const sent = tabs.map((one) => one.waitForRequest('**/refresh'));
  const refreshes = Promise.all(tabs.map((one) => call(one, REFRESH)));
  const requests = await Promise.all(sent).finally(() => process.kill(pid, 'SIGCONT'));
  expect(await refreshes).toMatchObject([{ status: 200 }, { status: 200 }]);
  const [first, second] = await Promise.all(requests.map((request) => request.headerValue('cookie')));
  expect(first).toBe(second);

  await sleep(LEEWAY_MS);
  const token = (await call(tab, REFRESH)).body.accessToken;
  expect((await call(tab, teams(token))).status).toBe(200);
  expect(await call(tab, teams())).toEqual({
    status: 401,
    requestId: expect.any(String),
    body: { error: 'Inicia sesión.', code: 'missing_token', status: 401 },
  });

  expect((await call(tab, { path: '/api/identity/logout', token })).status).toBe(204);
  expect(await browser.cookies()).toMatchObject([DEVICE]);
  expect((await call(tabs[1], REFRESH)).body.code).toBe('invalid_refresh_token');
  await eventually(async () => expect((await call(tab, teams(token))).body.code).toBe('token_revoked'));
  await screenshot(tab, 'listed-origin');
});

test('a page on another origin can neither register, read, refresh nor log out', async () => {
  const own = await open(listed);
  const { accessToken: token } = (await call(own, { path: '/api/identity/register', json: registrationForm() })).body;
  const cookies = await browser.cookies();

  const other = await open(unlisted);
  const json = registrationForm();
  const attempts = [
    { path: '/api/identity/register', json },
    REFRESH,
    teams(),
    teams(token),
    { path: '/api/identity/logout', token },
  ];
  for (const attempt of attempts) expect(await call(other, attempt)).toEqual({ blocked: 'Failed to fetch' });
  // This mode needs no permission: the request goes out with the cookie, and only the answer is hidden.
  expect((await call(other, { ...REFRESH, mode: 'no-cors' })).body).toBeUndefined();
  await screenshot(other, 'unlisted-origin');

  expect(await browser.cookies()).toEqual(cookies);
  expect(system.siblings.teams.received).toEqual([]);
  expect((await tryLogIn(system, json)).status).toBe(401);
  expect((await call(own, REFRESH)).status).toBe(200);
});
