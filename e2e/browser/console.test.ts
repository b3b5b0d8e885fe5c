import { readFileSync } from 'node:fs';
import { query } from '../support/database';
import { CHEAP_ACCOUNTS } from '../support/people';
import { ADMIN, useSystem } from '../support/stack';
import { useBrowser } from './chromium';
import { expectAccessible, follow, navigating, signIn, submit, textOf } from './pages';

const system = useSystem({ environment: { ...CHEAP_ACCOUNTS, TZ: 'America/Bogota' } });
const browser = useBrowser();

beforeAll(async () => {
  const sql = (text) => query(system.environment.DATABASE_URL, text);
  await sql(
    `INSERT INTO users (id, email, password, name, role, status) VALUES
     (1, 'ana.pena@example.edu', 'x', 'Ana María Peña', 'PLAYER', 'ACTIVE'),
     (2, 'jose.nunez.with.a.very.long.address@mail.university.example', 'x', 'José Núñez', 'REFEREE', 'INACTIVE')`,
  );
  await sql(
    `INSERT INTO audit_logs (action, user_email, actor_id, details, facts, ip_address, timestamp)
     SELECT CASE WHEN n % 6 = 0 THEN 'LOGIN_FAILED' ELSE 'LOGIN' END, 'ana.pena@example.edu', 1, '', '{}', '192.0.2.7',
       now() - day * interval '1 day' - n * interval '1 minute'
     FROM generate_series(0, 29) day, generate_series(1, 10 + day * 37 % 50) n`,
  );
});

async function openConsole(path, options?) {
  const tab = await browser.openTab(`${system.environment.PUBLIC_URL}/identity/admin${path}`, options);
  await signIn(tab, ADMIN);
  return tab;
}

test('the front page, the audit log and its download', async () => {
  const tab = await openConsole('');
  await expectAccessible(tab, 'console-overview');
  await tab.getByText('Ver como tabla').click();
  expect(await tab.getByRole('row').count()).toBe(31);
  await expectAccessible(tab, 'console-overview-table');

  await follow(tab, 'Intentos fallidos en 30 días');
  await expectAccessible(tab, 'console-audit');
  const [download] = await Promise.all([tab.waitForEvent('download'), tab.getByText('Descargar para Excel').click()]);
  const [head, ...rows] = readFileSync(await download.path(), 'utf8')
    .trimEnd()
    .split('\r\n');
  expect(head).toMatch(/^\uFEFF"Fecha y hora/);
  expect(new Set(rows.map((row) => row.split(';')[1]))).toEqual(new Set(['"LOGIN_FAILED"']));

  await tab.goto(`${tab.url()}&to=ayer`);
  await expectAccessible(tab, 'console-audit-refused');
});

test("a person's pages", async () => {
  const tab = await openConsole('/people');
  await expectAccessible(tab, 'console-people');
  await follow(tab, 'Ana María Peña');
  await follow(tab, 'Cambiar el rol');
  await expectAccessible(tab, 'console-role');
  await submit(tab, 'Cambiar el rol', { Rol: { value: 'CAPTAIN' } });
  await expectAccessible(tab, 'console-person');
  await submit(tab, 'Crear enlace para restablecerla');
  await expectAccessible(tab, 'console-reset-link');

  await follow(tab, 'Personas');
  await follow(tab, ADMIN.email);
  await expectAccessible(tab, 'console-person-sessions');
  await follow(tab, 'Desactivar la cuenta');
  await submit(tab, 'Desactivar la cuenta');
  await expectAccessible(tab, 'console-confirmation-refused');
});

test('invitations', async () => {
  const tab = await openConsole('/invitations');
  await submit(tab, 'Invitar', { 'Correo electrónico': 'arbitra@example.edu' });
  await expectAccessible(tab, 'console-invitation-link');
  await follow(tab, 'Listo');
  await submit(tab, 'Invitar', { 'Correo electrónico': 'sin arroba' });
  await expectAccessible(tab, 'console-invitations');
  await follow(tab, 'Retirar');
  await expectAccessible(tab, 'console-withdrawal');
  await submit(tab, 'Retirar la invitación');
  expect(await textOf(tab)).toContain('No hay invitaciones pendientes.');
});

test('with the keyboard alone and no scripts, an admin finds someone and activates them', async () => {
  const tab = await openConsole('', { javaScriptEnabled: false });
  const tabTo = async (target) => {
    const focused = target.and(tab.locator(':focus'));
    for (let left = 30; left > 0 && (await focused.count()) === 0; left--) await tab.keyboard.press('Tab');
  };
  const enter = () => navigating(tab, () => tab.keyboard.press('Enter'));
  const press = (role, name) => tabTo(tab.getByRole(role, { name })).then(enter);

  await press('link', 'Personas');
  await tabTo(tab.getByLabel('Nombre o correo'));
  await tab.keyboard.type('jose nunez');
  await enter();
  await press('link', 'José Núñez');
  await press('link', 'Activar la cuenta');
  await press('button', 'Activar la cuenta');
  expect(await textOf(tab)).toContain('La cuenta está activa.');
});
