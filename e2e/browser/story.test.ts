import { rmSync } from 'node:fs';
import { newProject, up } from '../local/up';
import { eventually } from '../support/http';
import { registrationForm } from '../support/people';
import { useBrowser } from './chromium';
import { expectAccessible, follow, signIn, submit } from './pages';

const ORGANIZER = registrationForm({ email: 'olga.rojas@example.edu', fullName: 'Olga Rojas' });
const REFEREE = { email: 'arbitro@example.edu', password: 'la que no se me olvida' };

const cwd = newProject();
const browser = useBrowser();
let stack;
beforeAll(async () => {
  stack = await up(cwd);
  await stack.started();
});
afterAll(async () => {
  await stack.stop();
  rmSync(cwd, { recursive: true });
});

const inBanner = (pattern) => pattern.exec(stack.output()).slice(1);

/** Each person has a browser of their own. */
async function atTheConsole(person) {
  const tab = await browser.openTab(inBanner(/Console +(\S+)/)[0], {});
  await signIn(tab, person);
  return tab;
}

async function openFromTheInbox(tab, page) {
  const link = `/identity/${page}?token=`;
  await eventually(async () => {
    await tab.goto(inBanner(/Inbox +(\S+)/)[0]);
    expect(await tab.getByRole('listitem').filter({ hasText: REFEREE.email }).first().innerText()).toContain(link);
  });
  await follow(tab, link);
}

async function findPerson(tab, { typed, name }) {
  await follow(tab, 'Personas');
  await submit(tab, 'Buscar', { 'Nombre o correo': typed });
  expect(await tab.locator('tbody a').allInnerTexts()).toEqual([name]);
  await follow(tab, name);
}

test('an admin makes an organizer, whose referee joins and resets a password, and the admin sees it all', async () => {
  const [email, password] = inBanner(/Admin +(\S+) \/ (\S+)/);
  expect((await stack.send('POST', '/api/auth/register', { json: ORGANIZER })).status).toBe(201);
  const admin = await atTheConsole({ email, password });
  await findPerson(admin, { typed: 'olga', name: 'Olga Rojas' });
  await follow(admin, 'Cambiar el rol');
  await expectAccessible(admin, 'story-role');
  await submit(admin, 'Cambiar el rol', { Rol: { label: 'Organizador' } });

  const organizer = await atTheConsole(ORGANIZER);
  await submit(organizer, 'Invitar', { 'Correo electrónico': REFEREE.email });
  await expectAccessible(organizer, 'story-link');
  await follow(organizer, 'Listo');
  await expectAccessible(organizer, 'story-invitations');

  const referee = await browser.openTab('about:blank', {});
  await openFromTheInbox(referee, 'invitation');
  await submit(referee, 'Crear mi cuenta', { 'Nombre completo': 'Andrés Peña', 'Número de documento': '80.123.456' });
  await expectAccessible(referee, 'invitation');
  await submit(referee, 'Crear mi cuenta', {
    'Fecha de nacimiento': '1985-06-07',
    'Relación con la universidad': { label: 'Docente' },
    'Contraseña nueva': 'una que se me olvidará',
  });
  await submit(referee, 'Cerrar sesión');
  await follow(referee, '¿Olvidaste tu contraseña?');
  await submit(referee, 'Enviarme el enlace', { 'Correo electrónico': REFEREE.email });
  await expectAccessible(referee, 'forgot');
  await openFromTheInbox(referee, 'reset');
  await expectAccessible(referee, 'reset');
  await submit(referee, 'Guardar la contraseña', { 'Contraseña nueva': REFEREE.password });
  const login = await stack.send('POST', '/api/auth/login', { json: REFEREE });
  expect(login.body.user).toMatchObject({ name: 'Andrés Peña', role: 'REFEREE' });

  await findPerson(admin, { typed: 'pena', name: 'Andrés Peña' });
  expect((await admin.locator('#history td:first-child').allInnerTexts()).reverse()).toEqual([
    `${ORGANIZER.email} invitó a ${REFEREE.email} como Árbitro.`,
    `${REFEREE.email} creó su cuenta como Árbitro, por invitación de ${ORGANIZER.email}.`,
    `${REFEREE.email} cerró sesión.`,
    `Alguien pidió un enlace para restablecer la contraseña de ${REFEREE.email}.`,
    `${REFEREE.email} restableció su contraseña con un enlace.`,
    `${REFEREE.email} inició sesión con contraseña.`,
  ]);
  await expectAccessible(admin, 'story-person');
  await follow(admin, 'Personas');
  await expectAccessible(admin, 'story-people');
  await follow(admin, 'Resumen');
  await expectAccessible(admin, 'story-overview');
}, 300_000);
