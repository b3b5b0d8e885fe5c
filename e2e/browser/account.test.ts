import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { eventually } from '../support/http';
import { CHEAP_ACCOUNTS, register, tryLogIn } from '../support/people';
import { ADMIN, useSystem } from '../support/stack';
import { useBrowser } from './chromium';
import { expectAccessible, follow, navigating, signIn, submit, textOf } from './pages';

const system = useSystem({
  environment: { ...CHEAP_ACCOUNTS, DATA_KEY: 'k'.repeat(32), MFA_REQUIRED_ROLES: 'ADMIN', TZ: 'America/Bogota' },
});
const browser = useBrowser();

const open = (path, options?) => browser.openTab(system.environment.PUBLIC_URL + path, options);

/** Each code works once, so a second sign-in takes that of the next half minute. */
const oathtool = (key, now = 'now') => execFileSync('oathtool', ['--totp', '-b', '--now', now, key]).toString().trim();

const mailedLink = (email, page) =>
  eventually(() => {
    const links = system.inbox.mails.filter(({ to }) => to.includes(email)).flatMap((mail) => mail.links);
    const link = links.findLast((one) => one.includes(`/identity/${page}?`));
    if (!link) throw new Error(`${email} has no mail with a link to ${page}`);
    return link;
  });

test('an admin has to enrol, and then signs in with a code from oathtool, or with a recovery code', async () => {
  const tab = await open('/identity');
  await expectAccessible(tab, 'login');
  await signIn(tab, ADMIN);
  const key = await tab.locator('code.copy').innerText();
  await expectAccessible(tab, 'enrol');
  await submit(tab, 'Activar', { Código: oathtool(key) });
  await expectAccessible(tab, 'recovery-codes');
  const [download] = await Promise.all([tab.waitForEvent('download'), tab.getByText('Descargarlos').click()]);
  const codes = readFileSync(await download.path(), 'utf8')
    .trim()
    .split('\n');
  expect(codes).toEqual(await tab.getByRole('listitem').allInnerTexts());
  await follow(tab, 'Ya los guardé');

  for (const [code, method] of [
    [oathtool(key, '30 seconds'), 'app de autenticación'],
    [codes[0], 'código de recuperación'],
  ]) {
    await submit(tab, 'Cerrar sesión');
    await signIn(tab, ADMIN);
    await submit(tab, 'Verificar', { Código: '12345' });
    await expectAccessible(tab, 'code');
    await submit(tab, 'Verificar', { Código: code });
    expect(await tab.locator('#sessions').innerText()).toContain(`contraseña y ${method}`);
  }
});

test('a person verifies their email and looks after their account, and no page breaks its content policy', async () => {
  const person = await register(system, {
    email: 'maria.fernanda.pena@mail.example.edu',
    fullName: 'María Fernanda Peña',
  });
  const tab = await open('/identity/nothing');
  const [complaints, referers] = [[], new Set()];
  tab.on('console', (message) => /Content Security Policy/i.test(message.text()) && complaints.push(message.text()));
  tab.on('request', (request) => referers.add(request.headers().referer));
  await expectAccessible(tab, 'not-found');
  await follow(tab, 'Ir al inicio');
  await signIn(tab, { ...person, password: 'wrong' });
  await expectAccessible(tab, 'login-refused');
  await signIn(tab, person);
  await expectAccessible(tab, 'account');

  await follow(tab, 'Configurarla');
  await expectAccessible(tab, 'second-factor');
  await submit(tab, 'Configurarla');
  await submit(tab, 'Activar', { Código: oathtool(await tab.locator('code.copy').innerText()) });
  await follow(tab, 'Ya los guardé');
  await follow(tab, 'Administrarla');
  await expectAccessible(tab, 'second-factor-on');
  await submit(tab, 'Desactivarla');
  await follow(tab, 'English');
  await submit(tab, 'Change the password', { 'Current password': person.password, 'New password': 'short' });
  await expectAccessible(tab, 'account-refused');
  await tab.goto(`${system.environment.PUBLIC_URL}/identity/logout`);
  await expectAccessible(tab, 'logout');
  await submit(tab, 'Sign out');

  const link = await mailedLink(person.email, 'verify');
  await tab.goto(link);
  await expectAccessible(tab, 'verify');
  await submit(tab, 'Verify my email', { Password: person.password });
  expect(await tab.getByRole('status').innerText()).toBe(`${person.email} is verified.`);
  await tab.goto(link);
  await expectAccessible(tab, 'dead-link');

  expect(complaints).toEqual([]);
  expect([...referers].filter(Boolean)).toEqual([`${system.environment.PUBLIC_URL}/`]);
  expect(JSON.stringify(system.log)).not.toContain(new URL(link).searchParams.get('token'));
});

test('with no scripts and no mouse, on a phone, a person resets their password and signs in', async () => {
  const { email } = await register(system);
  const password = 'año nuevo, clave nueva';
  const tab = await open('/identity/login', { javaScriptEnabled: false, viewport: { width: 320, height: 568 } });
  const { keyboard } = tab;
  const enter = () => navigating(tab, () => keyboard.press('Enter'));
  async function tabTo(target) {
    for (let presses = 0; (await target.and(tab.locator(':focus')).count()) === 0; presses++) {
      if (presses === 12) throw new Error(`The keyboard does not reach ${target}`);
      await keyboard.press('Tab');
    }
  }
  const type = (label, text) => tabTo(tab.getByLabel(label)).then(() => keyboard.type(text));

  await tabTo(tab.getByRole('link', { name: '¿Olvidaste tu contraseña?' })).then(enter);
  await type('Correo electrónico', email).then(enter);
  await tab.goto(await mailedLink(email, 'reset'));
  await type('Contraseña nueva', 'corta').then(enter);
  await tab.locator('[aria-invalid]:focus').waitFor();
  await keyboard.type(password).then(enter);
  await type('Correo electrónico', email);
  await type('Contraseña', password).then(enter);

  expect(await textOf(tab)).toContain('Restableciste tu contraseña con un enlace.');
  expect((await tryLogIn(system, { email, password })).status).toBe(200);
  await tabTo(tab.getByRole('button', { name: 'Cerrar sesión' })).then(enter);
  expect(await tab.getByRole('status').innerText()).toBe('Cerraste tu sesión.');
});
