import { ADMIN, useSystem } from '../support/stack';
import { screenshot, useBrowser } from './chromium';

const system = useSystem();
const browser = useBrowser();

async function tryOut(tab, { path, json = undefined }) {
  const operation = tab.locator('.opblock', { has: tab.locator(`[data-path="${path}"]`) });
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  if (json) await operation.locator('textarea').fill(JSON.stringify(json, null, 2));
  await operation.getByRole('button', { name: 'Execute' }).click();
  const answer = operation.locator('.live-responses-table .response');
  const status = await answer.locator('.response-col_status').innerText();
  const body = JSON.parse(await answer.locator('.highlight-code pre').innerText());
  await screenshot(operation, `swagger-${path.split('/').at(-1)}`);
  return { status, body };
}

async function authorize(tab, token) {
  await tab.locator('.auth-wrapper .authorize').click();
  const dialog = tab.locator('.modal-ux');
  await dialog.locator('input').fill(token);
  await dialog.locator('button.authorize').click();
  await dialog.locator('.btn-done').click();
}

test('in Swagger UI a person picks identity, logs in and calls /me, and the page calls nobody else', async () => {
  const tab = await browser.openTab('about:blank');
  const origins = new Set();
  const errors = [];
  tab.on('request', (request) => origins.add(new URL(request.url()).origin));
  tab.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  tab.on('pageerror', (error) => errors.push(error.message));
  await tab.goto(`${system.url}/swagger-ui.html`);

  const selector = tab.getByLabel('Select a definition');
  await selector.selectOption({ label: 'teams' });
  await tab.getByRole('heading', { name: 'teams (stand-in)' }).waitFor();
  const names = await selector.locator('option').allInnerTexts();
  expect(names).toEqual(['identity', 'users', 'teams', 'tournaments', 'competition']);
  await selector.selectOption({ label: 'identity' });
  await tab.locator('.opblock').first().waitFor();
  await screenshot(tab, 'swagger');

  const login = await tryOut(tab, { path: '/api/identity/login', json: ADMIN });
  expect(login.status).toBe('200');
  await authorize(tab, login.body.accessToken);
  const me = await tryOut(tab, { path: '/api/identity/me' });
  expect(me).toMatchObject({ status: '200', body: { email: ADMIN.email, role: 'ADMIN' } });

  expect([...origins]).toEqual([system.url]);
  expect(errors).toEqual([]);
});
