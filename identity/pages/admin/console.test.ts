import { ADMIN, newEmail, outcome, PASSWORD } from '../../testing/client';
import { problemsIn, PUBLIC_URL, useSite } from '../testing/site';
import { adminPages } from '.';
import { PAGE_SIZE } from './input';

const { world, identity, visitor, nextCode } = useSite({ TZ: 'America/Bogota' });

const AT = '/identity/admin';
const MARKUP = '"><img src=x onerror=alert(1)>';

let admin, organizer, player, bearer;

async function signedIn(role) {
  const person = await identity.newPerson();
  await identity.setRole(bearer, person, role).expect(200);
  const browser = visitor();
  await browser.signIn(person);
  return { ...person, ...browser };
}

beforeAll(async () => {
  bearer = await identity.admin();
  admin = visitor();
  await admin.signIn(ADMIN);
  [organizer, player] = [await signedIn('ORGANIZER'), await signedIn('PLAYER')];
});

const hrefs = ({ html }, pattern) =>
  [...html.matchAll(/href="([^"]*)"/g)]
    .map(([, href]) => href.replaceAll('&amp;', '&'))
    .filter((href) => pattern.test(href) && !href.includes('lang='));
const linkIn = ({ html }) => /<code class="copy">([^<]*)/.exec(html)?.[1];
const stored = async ({ id }) => (await identity.call('get', `/users/${id}`, { as: bearer })).body;
const confirm = async ({ id }, change, fields = {}, as = admin) =>
  (await as.open(`${AT}/people/${id}/${change}`)).submit('confirm', fields);

/** What `pattern` finds on each page of a list. */
async function walk(path, pattern) {
  const page = await admin.open(path);
  const [next] = hrefs(page, /cursor=/);
  return [page.text.match(pattern), ...(next ? await walk(next, pattern) : [])];
}

describe('access', () => {
  const FOR_ORGANIZERS = [AT, `${AT}/invitations`, `${AT}/invitations/:id/withdraw`];

  test.each(adminPages.map(({ path, forms = {} }) => [path, Object.keys(forms)]))(
    '%s and its forms refuse the wrong role, and a post without the CSRF token',
    async (pattern, forms) => {
      const path = pattern.replace(':id', player.id);
      const post = (as, fields) =>
        as.send('post', path, { body: new URLSearchParams({ role: 'ADMIN', ...fields }).toString() });
      const events = () => world.sql('SELECT count(*) FROM audit_logs');
      const before = await events();
      for (const outsider of FOR_ORGANIZERS.includes(pattern) ? [player] : [player, organizer]) {
        const { hidden } = (await outsider.open('/identity/account')).forms[0];
        expect((await outsider.open(path)).status).toBe(403);
        for (const _form of forms) expect((await post(outsider, { ...hidden, _form })).status).toBe(403);
      }
      for (const _form of forms) expect((await post(admin, { _form })).status).toBe(403);
      expect((await visitor().open(path)).path).toMatch(/^\/identity\/login/);
      await admin.open(path);
      expect(await events()).toEqual(before);
    },
  );

  test.each([
    ['/people/987654', 404],
    ['/people/me', 404],
    [`/people/${'9'.repeat(20)}/role`, 404],
    ['/invitations/987654/withdraw', 404],
    ['/people?cursor=x', 400],
    ['/people/1000000000?cursor=x', 400],
    ['/invitations?cursor=-1', 400],
    ['/audit?cursor=1+OR+1', 400],
    ['/audit.csv?from=yesterday', 400],
    ['/audit.csv?separator=tab', 400],
  ])('%s is an error page with %i', async (path, status) => {
    expect(await admin.open(AT + path)).toMatchObject({ status, text: expect.stringContaining('Go to the start') });
  });
});

test("the front page counts today's sign-ins and failures, in figures and in its table", async () => {
  await identity.login({ email: newEmail() });
  const [{ count }] = await world.sql("SELECT count(*) FROM audit_logs WHERE action = 'LOGIN'");
  const { text, html } = await admin.open(AT);
  expect(text).toContain(`${count} Sign-ins today 1 Failed attempts today`);
  expect(text).toMatch(new RegExp(`Day Sign-ins Failed attempts \\d+ \\w+ ${count} 1 `));
  expect(html.match(/<rect class="failures"[^>]* height="[1-9]/g)).toHaveLength(1);
});

describe('people', () => {
  test('a search is paged, and keeps its filters from page to page', async () => {
    await world.sql(
      `INSERT INTO users (email, password, name, role, status)
       SELECT 'crowd' || n || '@x.co', 'x', 'Peña', (ARRAY['CAPTAIN', 'PLAYER'])[1 + n % 2], 'ACTIVE'
       FROM generate_series(1, $1) n`,
      [4 * PAGE_SIZE],
    );
    const pages = await walk(`${AT}/people?q=pena&role=CAPTAIN&status=`, /crowd\d+/g);
    expect(pages.map(({ length }) => length)).toEqual([PAGE_SIZE, PAGE_SIZE]);
    expect(pages.flat()).toEqual(Array.from({ length: 2 * PAGE_SIZE }, (_, n) => `crowd${2 * n + 2}`));
    expect((await admin.open(`${AT}/people?q=pena&status=INACTIVE`)).text).toContain('Nobody matches');
  });

  test('names and what was typed stay text', async () => {
    const { id } = await identity.newPerson({ fullName: MARKUP });
    const typed = encodeURIComponent(MARKUP);
    for (const path of [
      `/people?q=${typed}`,
      `/people/${id}`,
      `/people/${id}/role`,
      `/audit?email=${typed}&to=${typed}`,
    ]) {
      const { html } = await admin.open(AT + path);
      expect([html.includes('<img src=x'), html.includes('&lt;img src=x')]).toEqual([false, true]);
    }
  });

  test('a change of role, status and sessions takes effect, and shows in the history', async () => {
    const person = await identity.newPerson();
    await identity.logIn(person);
    expect((await admin.open(`${AT}/people/${person.id}`)).text).toMatch(/Signed in by .* password /);
    expect(problemsIn(await confirm(person, 'role', { role: 'BOSS' }))).toEqual({ role: 'Is not valid.' });
    expect((await confirm(person, 'role', { role: 'REFEREE' })).text).toContain('The role is saved.');

    const session = await identity.logIn(person);
    expect((await confirm(person, 'end-sessions')).text).toContain('There is no open session.');
    expect((await identity.me(session)).status).toBe(401);

    await confirm(person, 'deactivate');
    expect(await stored(person)).toMatchObject({ role: 'REFEREE', status: 'INACTIVE' });
    const { text } = await confirm(person, 'activate');
    expect(await stored(person)).toMatchObject({ status: 'ACTIVE' });
    expect(text).toMatch(/You activated .* You deactivated .* You ended all .* You changed the role .* created their/);
  });

  test('the last admin can neither step down nor be deactivated, and is told why', async () => {
    for (const page of [await confirm(bearer, 'role', { role: 'PLAYER' }), await confirm(bearer, 'deactivate')]) {
      expect([page.status, page.html]).toEqual([409, expect.stringContaining('role="alert"')]);
      expect(page.text).toContain('This is your own account.');
    }
  });

  test('an admin who steps down lands on their account, and the console is closed to them', async () => {
    const second = await signedIn('ADMIN');
    expect((await confirm(second, 'role', { role: 'PLAYER' }, second)).path).toBe('/identity/account');
    expect((await second.open(AT)).status).toBe(403);
  });

  test('a reset link works, and is shown once', async () => {
    const person = await identity.newPerson();
    const path = `${AT}/people/${person.id}`;
    const token = new URL(linkIn(await (await admin.open(path)).submit('resetLink'))).searchParams.get('token');
    expect((await admin.open(path)).html).not.toContain(token);
    await identity.call('post', '/password/reset', { body: { token, newPassword: 'another password' } }).expect(204);
  });

  test('with their factors cleared, someone who lost a phone signs in by password', async () => {
    const as = await identity.newPerson();
    const { secret } = (await identity.call('post', '/factors/totp', { as, body: { password: PASSWORD } })).body;
    await identity.call('post', '/factors/totp/confirm', { as, body: { code: nextCode(secret) } });
    expect(outcome(await identity.login(as))).toBe('403 code_required');
    expect((await confirm(as, 'clear-factors')).text).toContain('Authenticator app Off');
    expect(outcome(await identity.login(as))).toBe('200');
  });
});

describe('invitations', () => {
  const invite = async (as, fields) => (await as.open(`${AT}/invitations`)).submit('invite', fields);
  const withdrawals = async (as) => hrefs(await as.open(`${AT}/invitations`), /withdraw$/);

  test("an organizer sees, makes and withdraws only referees'", async () => {
    const [captain, referee] = [newEmail(), newEmail()];
    await invite(admin, { email: captain, role: 'CAPTAIN' });
    const [captains] = await withdrawals(admin);
    expect((await invite(organizer, { email: newEmail(), role: 'ADMIN' })).status).toBe(403);
    const link = linkIn(await invite(organizer, { email: referee, role: 'REFEREE' })).slice(PUBLIC_URL.length);
    expect((await visitor().open(link)).text).toContain(referee);

    const list = await organizer.open(AT);
    expect([list.path, hrefs(list, /people|audit/)]).toEqual([`${AT}/invitations`, []]);
    expect(list.html.match(/<option [^>]*>/g)).toEqual([expect.stringContaining('REFEREE')]);
    expect([referee, captain, 'token='].map((text) => list.html.includes(text))).toEqual([true, false, false]);

    const question = await organizer.open((await withdrawals(organizer))[0]);
    const body = new URLSearchParams(question.forms.at(-1).hidden).toString();
    expect((await organizer.open(captains)).status).toBe(404);
    expect((await organizer.send('post', captains, { body })).status).toBe(404);
    expect((await question.submit('confirm')).text).toContain('The invitation is withdrawn.');
    expect(await withdrawals(admin)).toEqual([captains]);
    expect((await visitor().open(link)).text).not.toContain(referee);
  });

  test.each(['', 'no at sign', ADMIN.email])('the email %j is refused beside its field', async (email) => {
    const page = await invite(admin, { email, role: 'CAPTAIN' });
    expect(Object.keys(problemsIn(page))).toEqual(['email']);
    expect(page.html).toMatch(/<option value="CAPTAIN" selected/);
  });

  test('the list is paged', async () => {
    await world.sql(
      `INSERT INTO invitations (email, role, inviter_id, expires_at)
       SELECT 'guest' || n || '@x.co', 'PLAYER', $1, now() + interval '1 day' FROM generate_series(1, 30) n`,
      [bearer.id],
    );
    const pages = await walk(`${AT}/invitations`, /guest\d+/g);
    expect(pages[0]).toHaveLength(PAGE_SIZE);
    expect(pages.flat()).toEqual(Array.from({ length: 30 }, (_, n) => `guest${30 - n}`));
  });
});

describe('the audit log', () => {
  const addRows = (email, count) =>
    world.sql(
      `INSERT INTO audit_logs (action, user_email, details, timestamp)
       SELECT 'ROLE_CHANGE', $1, 'event' || n, '2020-05-02 03:00Z' FROM generate_series(1, $2) n`,
      [email, count],
    );
  const newestFirst = (length) => Array.from({ length }, (_, n) => `event${length - n}`);

  test("is filtered and paged, as is a person's history", async () => {
    const { id, email } = await identity.newPerson();
    await addRows(email, 60);
    for (const path of [`/audit?email=${email}&action=ROLE_CHANGE&from=2020-05-01&to=2020-05-01`, `/people/${id}`]) {
      const pages = await walk(AT + path, /event\d+/g);
      expect([pages.length, pages.flat()]).toEqual([3, newestFirst(60)]);
    }
    expect((await admin.open(`${AT}/audit?email=${email}&action=LOGOUT`)).text).toContain('No events');
  });

  test('a bad filter is explained beside its field, and kept', async () => {
    const page = await admin.open(`${AT}/audit?from=yesterday`);
    expect([page.status, problemsIn(page)]).toEqual([400, { from: expect.stringContaining('2026-03-31') }]);
    expect(page.html).toContain('value="yesterday"');
  });

  test('the download has every row that the filters find, whatever page it is asked from', async () => {
    await addRows('many@x.co', 1100);
    const [second] = hrefs(await admin.open(`${AT}/audit?email=many@x.co`), /cursor=/);
    const { text, headers } = await admin.send('get', hrefs(await admin.open(second), /\.csv/)[0]);
    expect(text.match(/(?<=,")event\d+/g)).toEqual(newestFirst(1100));
    expect(headers).toMatchObject({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': expect.stringMatching(/^attachment; filename=techcup-audit-[\d-]{10}\.csv$/),
      'transfer-encoding': 'chunked',
      'cache-control': 'no-store',
    });
  });

  test("the download has Excel's mark of UTF-8, the reader's separator, the zone's time and no formula", async () => {
    await addRows('=peña@x.co', 1);
    const spanish = visitor({ 'accept-language': 'es-CO' });
    await spanish.signIn(ADMIN);
    const path = `${AT}/audit.csv?email=${encodeURIComponent('=peña@x.co')}`;
    const [head, row, end] = (await spanish.send('get', path)).text.split('\r\n');
    expect(head).toMatch(/^\uFEFF"Fecha y hora \(America\/Bogota\)";"Evento";"Qué pasó";/);
    expect(row).toMatch(/^"2020-05-01 22:00:00";"ROLE_CHANGE";"'=peña@x.co [^"]*";"'=peña@x.co";;;;;"event1";\d+$/);
    expect(end).toBe('');
    expect((await spanish.send('get', `${path}&separator=comma`)).text).toContain('"Evento","Qué pasó"');
    expect((await admin.send('get', path)).text).toContain('"Event","What happened"');
  });

  test('a download that the database cuts short is never passed off as whole', async () => {
    await addRows('cut@x.co', 600);
    const { database } = identity.context;
    const { select } = database;
    const spy = jest
      .spyOn(database, 'select')
      .mockImplementation((sql, bind, ...rest) =>
        bind?.last ? Promise.reject(new Error('gone')) : select(sql, bind, ...rest),
      );
    await expect(admin.send('get', `${AT}/audit.csv`)).rejects.toThrow(/aborted|hang up/);
    spy.mockRestore();
  });
});
