import { atOnce, newEmail, PASSWORD } from '../../testing/client';
import { problemsIn, PUBLIC_URL, useSite } from '../testing/site';

const site = useSite({ MFA_REQUIRED_ROLES: 'ORGANIZER' });
const { identity } = site;

const NEW_PASSWORD = 'contraseña 100% nueva & más';
const PROFILE = {
  fullName: 'Íñigo Peña',
  birthDate: '1990-02-03',
  documentType: 'CC',
  documentNumber: '1.020.304.050',
  relationship: 'TEACHER',
};

async function askForReset(email, headers = {}) {
  return (await site.visitor(headers).open('/identity/forgot')).submit('forgot', { email });
}

const LINKS = {
  async reset() {
    const { email } = await identity.newPerson();
    await askForReset(email);
    return { email, ...(await site.mailed(email, 'reset')), form: 'reset', fields: { newPassword: NEW_PASSWORD } };
  },
  async verify() {
    const { email } = await identity.newPerson();
    return { email, ...(await site.mailed(email, 'verify')), form: 'verify', fields: { password: PASSWORD } };
  },
  async invitation(role = 'REFEREE') {
    const email = newEmail();
    const { body } = await identity.call('post', '/invitations', { as: await identity.admin(), body: { email, role } });
    return {
      email,
      path: body.link.slice(PUBLIC_URL.length),
      form: 'accept',
      fields: { ...PROFILE, password: PASSWORD },
    };
  },
};

test.each(Object.keys(LINKS))(
  'a mail scanner uses up no %s link, its owner does, and no log holds it',
  async (kind) => {
    const { path, form, fields } = await LINKS[kind]();
    const scanner = site.visitor();
    expect((await scanner.send('head', path)).status).toBe(200);
    expect((await (await scanner.open(path)).submit(form)).status).toBe(400);

    const page = await site.visitor().open(path);
    expect((await page.submit(form, fields)).html).toContain('role="status"');
    for (const late of [await page.submit(form, fields), await scanner.open(path)]) {
      expect([late.status, late.text]).toEqual([400, expect.stringContaining('This link no longer works')]);
    }
    expect(JSON.stringify(identity.logs) + (await identity.metrics())).not.toContain(path.split('=')[1]);
  },
);

describe('a reset', () => {
  test('answers alike for any email', async () => {
    const answer = async (email) => (await askForReset(email)).text.replace(email, 'EMAIL');
    const known = await answer((await identity.newPerson()).email);
    expect(known).toContain('If EMAIL has an account');
    expect(await answer(newEmail())).toBe(known);
    expect(problemsIn(await askForReset('ana at x.co'))).toEqual({ email: 'Must be an email address.' });
  });

  test('is mailed in the language of the switch, with a link that no Host changes', async () => {
    const { email } = await identity.newPerson();
    const visitor = site.visitor({ 'accept-language': 'en', host: 'elsewhere.example' });
    await (await visitor.open('/identity/forgot?lang=es')).submit('forgot', { email });
    expect((await site.mailed(email, 'reset')).subject).toMatch(/contraseña/);
  });

  test('sent five times at once works once, sets the password as typed, and signs nobody in', async () => {
    const { email, path, form, fields } = await LINKS.reset();
    const visitor = site.visitor();
    const page = await visitor.open(path);
    const answers = await atOnce(5, () => page.submit(form, fields));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400, 400]);
    expect((await visitor.open('/identity')).path).toBe('/identity/login');
    await identity.login({ email, password: NEW_PASSWORD }).expect(200);
  });
});

describe('an invitation', () => {
  test('makes the account and its profile, and signs it in', async () => {
    const { email, path, form, fields } = await LINKS.invitation();
    const done = await (await site.visitor().open(path)).submit(form, { ...fields, role: 'ADMIN', email: newEmail() });
    expect(done.text).toContain(`Íñigo Peña ${email} Referee`);
    expect(site.world.siblings.profiles).toContainEqual(
      expect.objectContaining({ email, identificationNumber: 1020304050, schoolRelation: 'PROFESSOR' }),
    );
  });

  test('shows all of its problems at once, and keeps the rest', async () => {
    const { path, form } = await LINKS.invitation();
    const typed = { fullName: 'x'.repeat(256), birthDate: '2001-02-30', documentNumber: 'AB12', semester: '-1' };
    const page = await (
      await site.visitor().open(path)
    ).submit(form, { ...typed, documentType: 'PP', relationship: 'toString', program: 'Física', password: 'short' });
    expect(Object.keys(problemsIn(page)).sort()).toEqual([...Object.keys(typed), 'relationship', 'password'].sort());
    expect(page.html).toMatch(/<option (value="PP" selected|selected value="PP")/);
    expect(page.html).toContain('value="Física"');
  });

  test('to a role that needs a second factor goes on to the enrolment, with no session', async () => {
    const { path, form, fields } = await LINKS.invitation('ORGANIZER');
    const visitor = site.visitor();
    const setup = await (await visitor.open(path)).submit(form, fields);
    expect(setup.forms).toMatchObject([{ action: '/identity/login', hidden: { _form: 'enrol' } }]);
    expect([...visitor.cookies.keys()]).toEqual(['__Host-techcup_csrf']);
  });
});

test("a verification takes one press with the account's own session, and a password with any other", async () => {
  const { email, path } = await LINKS.verify();
  const visitor = site.visitor();
  await visitor.signIn(await identity.newPerson());
  expect(problemsIn(await (await visitor.open(path)).submit('verify', { password: 'wrong' }))).toHaveProperty(
    'password',
  );
  expect((await visitor.signIn({ email })).text).toContain('Email not verified');
  expect((await (await visitor.open(path)).submit('verify')).text).toContain('Email verified');
});
