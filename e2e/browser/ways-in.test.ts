import { join } from 'node:path';
import { startChild } from '../../cli/local/child';
import { freePort } from '../../cli/local/ports';
import { CHEAP_ACCOUNTS, register } from '../support/people';
import { useSystem } from '../support/stack';
import { useBrowser } from './chromium';
import { expectAccessible, follow, navigating, signIn, submit, textOf } from './pages';

let provider;

// The gateway is on localhost and the provider on 127.0.0.1, which a browser takes for two sites.
const system = useSystem(async () => {
  const [PORT, providerPort] = [String(await freePort()), String(await freePort())];
  const OIDC_ISSUER = `http://127.0.0.1:${providerPort}`;
  const args = [join(__dirname, 'oidc-provider.mjs'), providerPort, `http://localhost:${PORT}`];
  provider = startChild({ name: 'oidc-provider', command: process.execPath, args, env: {} });
  await provider.waitUntil(() =>
    fetch(`${OIDC_ISSUER}/jwks`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );
  return {
    environment: { ...CHEAP_ACCOUNTS, PORT, OIDC_ISSUER, OIDC_CLIENT_ID: 'techcup', OIDC_CLIENT_SECRET: 'a secret' },
  };
});
afterAll(() => provider?.stop());
const browser = useBrowser();

const openLogin = () => browser.openTab(`${system.environment.PUBLIC_URL}/identity/login`);
const UNIVERSITY = 'Entrar con mi cuenta de la universidad';

async function atProvider(tab, name) {
  await follow(tab, UNIVERSITY);
  await tab.fill('[name=login]', name);
  await tab.fill('[name=password]', 'anything');
  for (const button of ['Sign-in', 'Continue'])
    await navigating(tab, () => tab.getByRole('button', { name: button }).click());
}

test('a person adds a passkey, signs in with it alone, and cannot once it is removed', async () => {
  const [person, tab] = [await register(system), await openLogin()];
  const devTools = await tab.context().newCDPSession(tab);
  await devTools.send('WebAuthn.enable');
  await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    },
  });
  await expectAccessible(tab, 'login-every-way');
  await signIn(tab, person);
  await follow(tab, 'Administrar mis llaves');
  await submit(tab, 'Añadir una llave de acceso');
  await expectAccessible(tab, 'passkey-add');
  await submit(tab, 'Crear la llave', { Nombre: 'Celular de Ana' });
  await expectAccessible(tab, 'passkeys');

  await submit(tab, 'Cerrar sesión');
  await submit(tab, 'Entrar con una llave de acceso');
  expect(await tab.locator('#sessions').innerText()).toContain('llave de acceso');

  await follow(tab, 'Administrar mis llaves');
  await follow(tab, 'Cambiar el nombre');
  await expectAccessible(tab, 'passkey');
  await submit(tab, 'Quitar');
  await submit(tab, 'Cerrar sesión');
  await submit(tab, 'Entrar con una llave de acceso');
  expect(await textOf(tab)).toContain('No se aceptó la llave de acceso');
});

test('a student comes from the university for the first time, fills in the profile, and later just signs in', async () => {
  const tab = await openLogin();
  await atProvider(tab, 'ines');
  await expectAccessible(tab, 'oidc-profile');
  await submit(tab, 'Crear mi cuenta', {
    'Fecha de nacimiento': '2003-04-05',
    'Número de documento': '1.000.123.456',
    'Relación con la universidad': { label: 'Estudiante' },
  });
  await expectAccessible(tab, 'account-every-way');
  await submit(tab, 'Cerrar sesión');
  await follow(tab, UNIVERSITY);
  expect(await textOf(tab)).toMatch(/Inés Muñoz\s+ines@example.edu/);
});

test('someone who has an account links it with its password', async () => {
  const [person, tab] = [await register(system, { email: 'luis@example.edu' }), await openLogin()];
  await atProvider(tab, 'luis');
  await expectAccessible(tab, 'oidc-link');
  await submit(tab, 'Vincular y entrar', { 'Contraseña de TechCup': person.password });
  expect(await textOf(tab)).toContain('Tu cuenta de la universidad quedó vinculada.');
});
