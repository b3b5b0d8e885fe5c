import { ADMIN, FRONTEND, PASSWORD } from '../../testing/client';
import { useIdentity } from '../../testing/replica';
import { pages } from '../router';
import { hiddenIn, problemsIn } from '../testing/site';
import { visitorOf } from '../testing/visitor';

const { world, identity } = useIdentity({ TZ: 'America/Bogota' });

const pathOf = (page) => page.path.replace(/:\w+/g, '1');
const EVERY_FORM = pages.flatMap((page) => Object.keys(page.forms ?? {}).map((name) => [pathOf(page), name]));

async function loginForm() {
  const visitor = visitorOf(identity);
  const page = await visitor.open('/identity/login');
  return { visitor, page, hidden: new URLSearchParams(hiddenIn(page, 'password')).toString() };
}

describe('CSRF', () => {
  test.each(EVERY_FORM)(
    '%s refuses its form %s without the token, or with that of another browser',
    async (path, name) => {
      const visitor = visitorOf(identity);
      await visitor.signIn(ADMIN);
      const { _csrf } = hiddenIn((await loginForm()).page, 'password');
      for (const body of [`_form=${name}`, `_form=${name}&_csrf=`, `_form=${name}&_csrf=${_csrf}`]) {
        const { status, text } = await visitor.send('post', path, { body });
        expect([status, text]).toEqual([403, expect.stringContaining('The form is out of date')]);
      }
    },
  );

  test('an empty token does not match a missing cookie', async () => {
    await visitorOf(identity)
      .send('post', '/identity/login', { body: '_form=password&_csrf=' })
      .then(({ status }) => expect(status).toBe(403));
  });

  test.each(['https://elsewhere.example', 'null', FRONTEND])(
    'a page on %s can neither post nor read',
    async (origin) => {
      const { visitor, page } = await loginForm();
      expect((await page.submit('password', ADMIN, { headers: { origin } })).status).toBe(403);
      expect((await visitor.send('get', '/identity/login', { headers: { origin } })).status).toBe(403);
      expect((await page.submit('password', ADMIN, { headers: { origin: identity.url } })).path).toBe(
        '/identity/account',
      );
    },
  );
});

describe('access', () => {
  const guarded = pages.filter(({ access }) => access !== 'anyone');

  test.each(guarded.map(pathOf))('%s sends a stranger to sign in, whatever bearer they bring', async (path) => {
    const visitor = visitorOf(identity, { authorization: `Bearer ${(await identity.admin()).token}` });
    for (const method of ['get', 'post']) {
      const { status, headers } = await visitor.send(method, path);
      expect([status, headers.location]).toEqual([303, `/identity/login?return_to=${encodeURIComponent(path)}`]);
    }
  });

  test('the pages are behind the internal secret', async () => {
    const { body } = await visitorOf(identity, { 'x-internal-secret': 'wrong' }).send('get', '/identity/login');
    expect(body.code).toBe('gateway_required');
  });
});

describe('headers', () => {
  test.each(['/identity/login', '/identity/reset?token=x', '/identity/nothing', '/identity/%ff'])(
    '%s is not cached, framed or named in a Referer, and runs no script of its own accord',
    async (path) => {
      const { headers } = await visitorOf(identity).open(path);
      expect(headers).toMatchObject({
        'content-type': 'text/html; charset=utf-8',
        'cache-control': 'no-store',
        'referrer-policy': 'strict-origin',
        'x-content-type-options': 'nosniff',
      });
      expect(headers['content-security-policy'].split('; ')).toEqual([
        "default-src 'none'",
        "style-src 'self'",
        "img-src 'self'",
        "connect-src 'self'",
        expect.stringMatching(/^script-src 'nonce-[\w+/=]{24}'$/),
        `form-action 'self' ${FRONTEND} http://localhost:3000`,
        "frame-ancestors 'none'",
        "base-uri 'none'",
      ]);
    },
  );

  test("the session's cookie is Lax, HttpOnly and for this host alone, and the frontend's is left alone", async () => {
    const { visitor, hidden } = await loginForm();
    const body = `${hidden}&${new URLSearchParams(ADMIN)}`;
    expect((await visitor.send('post', '/identity/login', { body })).headers['set-cookie']).toEqual([
      expect.stringMatching(/^__Host-techcup_session=[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Lax$/),
      expect.stringMatching(/^techcup_device=/),
    ]);
    expect((await visitor.send('get', '/identity/account')).headers['set-cookie']).toBeUndefined();
  });

  test("a stylesheet is kept for good only under this release's address", async () => {
    const { visitor, page } = await loginForm();
    const [, href] = /rel="stylesheet" href="([^"]*)"/.exec(page.html);
    expect((await visitor.send('get', href)).headers['cache-control']).toContain('immutable');
    expect((await visitor.send('get', `${href}0`)).headers['cache-control']).toBe('no-cache');
    expect((await visitor.send('get', '/identity/assets/..%2Frouter.ts')).status).toBe(404);
  });
});

describe('input', () => {
  test.each([
    ['Latin-1, escaped', 'email=pe%F1a@x.co&password=x'],
    ['Latin-1, raw', Buffer.from('email=peña@x.co&password=x', 'latin1')],
    ['half a surrogate pair', 'email=a@x.co&password=%ED%A0%80'],
    ['a broken escape', 'email=a@x.co&password=100%'],
    ['NUL', 'email=a%00@x.co&password=x'],
  ])('a form with %s is refused, not garbled', async (_name, fields) => {
    const { visitor, hidden } = await loginForm();
    const body = Buffer.concat([Buffer.from(`${hidden}&`), Buffer.from(fields)]);
    const { status, text } = await visitor.send('post', '/identity/login', { body });
    expect([status, text]).toEqual([400, expect.stringContaining('The request is malformed.')]);
  });

  test.each([
    [400, 'another charset', '', { 'content-type': 'application/x-www-form-urlencoded; charset=iso-8859-1' }],
    [400, 'another type', '', { 'content-type': 'text/plain' }],
    [400, 'a form that the page lacks', '&_form=constructor', {}],
    [413, 'too much', `&more=${'a'.repeat(40_000)}`, {}],
  ])('a page answers %i to %s', async (status, _name, more, headers) => {
    const { visitor, hidden } = await loginForm();
    const body = `${hidden}&${new URLSearchParams(ADMIN)}${more}`;
    expect(await visitor.send('post', '/identity/login', { body, headers })).toMatchObject({
      status,
      type: 'text/html',
    });
  });

  test('what was typed is kept as text, and the password is not', async () => {
    const email = '"><script>alert(1)</script>';
    const page = await (await loginForm()).page.submit('password', { email, password: PASSWORD });
    expect(page.text).toContain('Wrong email or password.');
    expect(page.html).toContain('value="&quot;>&lt;script>alert(1)&lt;/script>"');
    expect(page.html).not.toContain(PASSWORD);
  });

  test('each empty field says so', async () => {
    const page = await (await loginForm()).page.submit('password', { email: ' ', password: '' });
    expect([page.status, problemsIn(page)]).toEqual([400, { email: 'Is required.', password: 'Is required.' }]);
  });
});

test('the language follows the browser until the switch is used, which keeps the address', async () => {
  const visitor = visitorOf(identity, { 'accept-language': 'es-CO,es;q=0.9,en;q=0.8' });
  const spanish = await visitor.open('/identity/login?return_to=%2Fhome');
  expect(spanish.html).toContain('<html lang="es">');
  const [, href] = /class="language" href="([^"]*)"/.exec(spanish.html);
  expect((await visitor.open(href.replace('&amp;', '&'))).path).toBe('/identity/login?return_to=%2Fhome');
  expect((await visitor.signIn({ email: 'a@x.co' })).text).toContain('Wrong email or password.');
});

test('a notice is shown once', async () => {
  const visitor = visitorOf(identity);
  expect((await (await visitor.signIn(ADMIN)).submit('signOut')).text).toContain('You have signed out.');
  expect((await visitor.open('/identity/login')).text).not.toContain('You have signed out.');
});

test('times are in the zone of TZ', async () => {
  const { text } = await visitorOf(identity).signIn(await identity.newPerson());
  expect(text).toContain(`, ${new Date(world.clock.now() - 5 * 3_600_000).toISOString().slice(11, 16)}`);
});

test('without mail or DATA_KEY, the pages say what to do and which setting is missing', async () => {
  const visitor = visitorOf(identity);
  expect((await visitor.open('/identity/forgot')).text).toMatch(/SMTP_URL\. Ask an admin/);
  expect((await visitor.signIn(ADMIN)).text).toContain('DATA_KEY');
});
