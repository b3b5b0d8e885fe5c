import { createTransport } from 'nodemailer';
import { send } from '../../e2e/support/http';
import { startInbox } from './mail';

const LINK = 'http://localhost:8080/identity/reset?token=a-b_c';
let inbox;
const get = (path, headers) => send(inbox.url, { path, headers });

beforeAll(async () => {
  inbox = await startInbox();
  await createTransport(inbox.smtpUrl).sendMail({
    from: 'TechCup <no-reply@x.co>',
    to: 'ana@x.co',
    bcc: 'hidden@x.co',
    subject: 'Contraseña <script>alert(1)</script>',
    text: `Abre ${LINK}. No abras javascript:alert(1) ni <b>esto</b>.`,
    html: '<script>alert(2)</script><p>Peña</p>',
  });
});
afterAll(() => inbox.stop());

test('a mail arrives over SMTP, with its accents, its real recipients and its links', async () => {
  const mail = { to: ['ana@x.co', 'hidden@x.co'], subject: expect.stringContaining('Contraseña'), links: [LINK] };
  expect(inbox.mails).toMatchObject([mail]);
  expect((await get('/mails.json')).body).toMatchObject([mail]);
});

test.each(['/', '/mails/1'])('%s shows a mail’s words as text, and its link as a link', async (path) => {
  const { text } = await get(path);
  expect(text).toContain(`<a href="${LINK}">`);
  expect(text).toContain('Contraseña &lt;script>');
  expect(text).not.toMatch(/<script|<b>|href="javascript/);
});

test('a mail’s HTML can run nothing and load nothing, even when it is opened by itself', async () => {
  const { text, headers } = await get('/mails/1/html');
  expect(text).toContain('<p>Peña</p>');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';.* sandbox allow-popups[\w -]*$/);
  expect(headers['content-security-policy']).not.toMatch(/allow-scripts|allow-same-origin/);
});

test('a site that points its own name at this machine reads nothing', async () => {
  expect((await get('/mails.json', { host: 'localhost.example.com' })).status).toBe(403);
});

test.each(['/mails/2', '/mails/2/html', '/mails'])('%s is not found', async (path) => {
  expect((await get(path)).status).toBe(404);
});
