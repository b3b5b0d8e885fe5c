import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import routes from '../../charts/routes';
import { route, service } from '../../charts';
import { serve } from '../../common/server';
import { CHEAP_ACCOUNTS, register } from '../support/people';
import { useSystem } from '../support/stack';
import { useBrowser } from './chromium';
import { expectAccessible, follow, signIn, submit, textOf } from './pages';

const APP = readFileSync(join(__dirname, 'app.html'), 'utf8');
const SHIPPED = readFileSync(join(__dirname, '../../dist/identity/pages/assets/techcup-sign-in.html'), 'utf8');

const gateway = () => system.environment.PUBLIC_URL;

/** A single-page app, which answers every path. On its own origin it adds our file, with the gateway's name. */
const frontend = (files) => (request, response) =>
  response.setHeader('content-type', 'text/html').end(files[request.url] ?? APP.replace('GATEWAY', gateway()));

let elsewhere;
const files = {};
const ownOrigin = () => `http://localhost:${elsewhere.port}`;
const system = useSystem(async () => {
  elsewhere = await serve(frontend(files), { host: '127.0.0.1', port: 0 });
  const site = route({
    id: 'site',
    methods: ['GET'],
    path: '/**',
    public: true,
    to: service({ name: 'site', port: 80 }),
  });
  return { routes: [...routes, site], environment: { ...CHEAP_ACCOUNTS, FRONTEND_URL: ownOrigin() } };
});
const browser = useBrowser();
beforeEach(() => {
  system.siblings.site.behaviour = frontend({});
  files['/techcup-sign-in.html'] = SHIPPED.replace('content=""', `content="${gateway()}"`);
});
afterAll(() => elsewhere.close());

const loginFor = (returnTo) => `${gateway()}/identity/login?${new URLSearchParams({ return_to: returnTo })}`;
const greeting = (tab) => tab.getByRole('heading', { name: 'Hello' }).innerText();
const afterRefresh = (tab) => tab.evaluate('refresh().then((user) => user?.email)');

async function loggedInToTheFrontend(origin) {
  const person = await register(system);
  const tab = await browser.openTab(`${origin}/home`);
  await greeting(tab);
  await tab.evaluate(({ email, password }) => globalThis.logIn({ email, password }), person);
  return { person, tab };
}

describe.each([
  ["the gateway's origin", gateway],
  ['its own origin', ownOrigin],
])('a frontend on %s', (_name, origin) => {
  test('gets the person who signs in, where it asked, although someone else was logged in', async () => {
    const { tab } = await loggedInToTheFrontend(origin());
    const person = await register(system);
    await tab.goto(loginFor(`${origin()}/teams/7?tab=1#goals`));
    await signIn(tab, person);
    expect(await greeting(tab)).toBe(`Hello, ${person.email}`);
    expect(tab.url()).toBe(`${origin()}/teams/7?tab=1#goals`);
    expect(await tab.evaluate('JSON.parse(localStorage.auth_state).user.role')).toBe('invited');
    expect(await afterRefresh(tab)).toBe(person.email);
  });

  test('keeps its person through a sign-in that hands nothing over, until it is asked to', async () => {
    const { person: earlier, tab } = await loggedInToTheFrontend(origin());
    const person = await register(system);
    const pages = await browser.openTab(`${gateway()}/identity/login`);
    await signIn(pages, person);
    expect(await afterRefresh(tab)).toBe(earlier.email);

    await tab.goto(loginFor(origin()));
    expect([await greeting(tab), tab.url()]).toEqual([`Hello, ${person.email}`, `${origin()}/home`]);
    await submit(pages, 'Cerrar sesión');
    expect(await afterRefresh(tab)).toBeUndefined();
  });

  test('gets no cookie from a browser without scripts, which could not store the person', async () => {
    const tab = await browser.openTab(loginFor(origin()), { javaScriptEnabled: false });
    await signIn(tab, await register(system));
    expect(await textOf(tab)).toContain('necesita JavaScript');
    expect((await tab.context().cookies()).map(({ name }) => name)).not.toContain('refresh_token');
  });
});

test('a made-up link to the file leads nowhere else, and stores nobody but the person that it names', async () => {
  const { person, tab } = await loggedInToTheFrontend(ownOrigin());
  await tab.goto(`${ownOrigin()}/techcup-sign-in.html#user=${person.id}&path=@localhost:${new URL(gateway()).port}`);
  expect([await greeting(tab), tab.url()]).toEqual([`Hello, ${person.email}`, `${ownOrigin()}/home`]);

  await tab.goto(`${ownOrigin()}/techcup-sign-in.html#user=1`);
  await tab.getByText('No pudimos abrir tu sesión').waitFor();
  expect(await tab.evaluate('localStorage.auth_state')).toBeUndefined();
  await expectAccessible(tab, 'hand-over-failed');
  await follow(tab, 'Inténtalo de nuevo');
  expect(tab.url()).toBe(loginFor(`${ownOrigin()}/home`));
});

test('someone who arrives from another site is still signed in, and goes on to the frontend', async () => {
  const person = await register(system);
  const tab = await browser.openTab(`${gateway()}/identity/login`);
  await signIn(tab, person);
  files['/mail'] = `<a href="${gateway()}/identity">TechCup</a>`;
  await tab.goto(`http://127.0.0.1:${elsewhere.port}/mail`);
  await follow(tab, 'TechCup');
  await follow(tab, 'Ir al torneo');
  expect(await greeting(tab)).toBe(`Hello, ${person.email}`);
});
