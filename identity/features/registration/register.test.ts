import {
  atOnce,
  ENVIRONMENT,
  newEmail,
  outcome,
  PASSWORD,
  registrationForm,
  sessionOf,
  tally,
} from '../../testing/client';
import { useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity();

const sentProfile = () => world.siblings.callsTo('create')[0].body;

test('a person registers, is logged in, and has the id of their profile, after one call to the users service', async () => {
  const form = registrationForm();
  const response = await identity.register({ ...form, email: ` ${form.email} ` }).expect(201);
  const person = sessionOf(response);
  const [profile] = world.siblings.profilesOf(form.email);

  expect(response.body.user).toEqual({ id: person.id, email: form.email, role: 'INVITED', name: 'Ana Gómez' });
  expect(person.id).toBe(profile.id);
  expect(world.siblings.calls).toHaveLength(1);
  expect(await world.sql('SELECT users_ms_user_id::int AS id FROM users WHERE id = $1', [person.id])).toEqual([
    { id: profile.id },
  ]);
  expect(await world.audit(form.email)).toMatchObject([{ action: 'REGISTER' }]);
  expect(world.siblings.callsTo('create')[0].headers).toMatchObject({
    'x-internal-secret': ENVIRONMENT.INTERNAL_SECRET,
    'x-request-id': response.headers['x-request-id'],
  });
  await identity.refresh(person).expect(200);
});

test.each([
  { fullName: 'Luis', relationship: 'STUDENT', program: 'Systems', documentType: 'TI', documentNumber: 99 },
  {
    name: 'Luis',
    schoolRelation: 'STUDENT',
    academicProgram: 'Systems',
    identificationType: 'TI',
    identificationNumber: 99,
  },
])("either frontend's spelling reaches the users service, with a password that is not the person's", async (spelt) => {
  const common = {
    email: newEmail(),
    birthDate: '2000-02-29',
    semester: 6,
    phone: 3001234567,
    academicLevel: 'BSc',
    professorType: 'None',
  };
  await identity.register({ ...common, ...spelt, password: PASSWORD, status: 'INACTIVE', id: 1 }).expect(201);

  expect(sentProfile()).toEqual({
    ...common,
    name: 'Luis',
    relationship: 'STUDENT',
    schoolRelation: 'STUDENT',
    academicProgram: 'Systems',
    identificationType: 'TI',
    identificationNumber: 99,
    password: expect.stringMatching(/^.{24,}$/),
  });
  expect(JSON.stringify(world.siblings.calls)).not.toContain(PASSWORD);
});

test.each([
  ['TEACHER', 'PROFESSOR'],
  ['STAFF', 'ADMINISTRATIVE_STAFF'],
  ['FAMILY', 'FAMILY_MEMBER'],
  ['GRADUATE', 'GRADUATE'],
  ['PROFESSOR', 'PROFESSOR'],
  ['constructor', 'constructor'],
])('the relationship %s is passed on as typed, and as %s', async (relationship, schoolRelation) => {
  await identity.newPerson({ relationship });
  expect(sentProfile()).toMatchObject({ relationship, schoolRelation });
});

test('optional fields may be null, and the role may be PLAYER', async () => {
  const nulls = { name: null, role: null, semester: null, phone: null, program: null, schoolRelation: null };
  expect((await identity.newPerson(nulls)).role).toBe('INVITED');
  expect((await identity.newPerson({ role: 'PLAYER' })).role).toBe('PLAYER');
});

test('a name is stored as typed, whatever it looks like', async () => {
  const fullName = String.raw`O'Neil $1 $$ $name :id ? \ "; -- ⚽`;
  const person = await identity.newPerson({ fullName, email: `o'neil$1${newEmail()}` });
  expect((await identity.me(await identity.logIn(person))).body.name).toBe(fullName);
});

test.each([
  ['email', undefined],
  ['email', 'no at sign'],
  ['email', 'two@@example.edu'],
  ['email', 'line\nbreak@example.edu'],
  ['email', 'nul\0@example.edu'],
  ['email', 'lone\ud800@example.edu'],
  ['email', `${'a'.repeat(300)}@example.edu`],
  ['email', { $ne: null }],
  ['password', undefined],
  ['password', 'seven77'],
  ['password', 'ñ'.repeat(7).normalize('NFD')],
  ['password', 'ñ'.repeat(37)],
  ['password', 'with a \0 in it'],
  ['password', 12345678],
  ['fullName', undefined],
  ['fullName', '   '],
  ['fullName', 'n'.repeat(300)],
  ['fullName', 'nul\0'],
  ['program', 'nul\0'],
  ['fullName', 'Ana\ud83d'],
  ['program', '\ude00 half an emoji'],
  ['role', 'ADMIN'],
  ['role', 'CAPTAIN'],
  ['birthDate', '2001-02-30'],
  ['birthDate', '2001-02-29'],
  ['birthDate', '2999-01-01'],
  ['birthDate', '05/04/2003'],
  ['documentNumber', 'abc'],
  ['documentNumber', 1e30],
  ['semester', 1.5],
  ['phone', [300]],
])('%s of %j gets 400 that names the field, and nothing is sent on', async (field, value) => {
  const { body } = await identity.register(registrationForm({ [field]: value })).expect(400);
  expect(Object.keys(body.fields)).toEqual([field]);
  expect(world.siblings.calls).toEqual([]);
});

test('a number too large for JavaScript gets 400', async () => {
  const body = JSON.stringify(registrationForm({ phone: 'huge' })).replace('"huge"', '1e999');
  const response = await identity.register(body, { headers: { 'content-type': 'application/json' } }).expect(400);
  expect(Object.keys(response.body.fields)).toEqual(['phone']);
});

test('ten registrations at once of one email in two cases, on two replicas, make one account and one profile', async () => {
  const replicas = [identity, await world.start()];
  const replies = await atOnce(10, (index) =>
    replicas[index % 2].register(registrationForm({ email: index < 5 ? 'Ana@x.co' : 'ana@x.co' })),
  );

  expect(tally(replies)).toEqual({ 201: 1, '409 email_taken': 9 });
  expect(await world.sql("SELECT id FROM users WHERE lower(email) = 'ana@x.co'")).toHaveLength(1);
  expect(world.siblings.callsTo('create')).toHaveLength(1);
});

test("a profile that the users service refuses leaves no account, and its database's text stays there", async () => {
  const form = registrationForm({ birthDate: null });
  const refused = await identity.register(form);
  expect(outcome(refused)).toBe('409 profile_refused');
  expect(refused.text).not.toMatch(/duplicate|uk_users/);

  world.siblings.faults.create = (_, response) => response.status(400).json({ message: 'java.lang.Exception' });
  expect(outcome(await identity.register(form))).toBe('400 profile_invalid');
  await identity.login(form).expect(401);
  expect(await world.sql('SELECT * FROM registrations')).toEqual([]);
});

test('a whole emoji is welcome in a name', async () => {
  expect((await identity.newPerson({ fullName: 'Ana ⚽😀' })).name).toBe('Ana ⚽😀');
});

test.each([
  ['Ștefan@x.co', 'ștefan@x.co'],
  ['Ễ@x.co', 'ễ@x.co'],
  ['ΝΙΚΟΣ@x.co', 'νικος@x.co'],
])('%s and %s are one email', async (first, second) => {
  await identity.newPerson({ email: first });
  expect(outcome(await identity.register(registrationForm({ email: second })))).toBe('409 email_taken');
});

describe('a refusal of the users service names its cause', () => {
  const inSpanish = { headers: { 'accept-language': 'es-CO' } };
  const otherFrontend = { fullName: undefined, name: 'Ana', relationship: undefined, schoolRelation: 'STUDENT' };

  test.each([
    [{ relationship: 'FAMILY' }, 'relationship', /Relationship: .*STUDENT, TEACHER or GRADUATE/, /Relación: /],
    [{ relationship: 'student' }, 'relationship', /STUDENT/, /STUDENT, TEACHER o GRADUATE/],
    [{ ...otherFrontend, schoolRelation: 'STAFF' }, 'schoolRelation', /Relationship/, /Relación/],
    [{ documentType: 'DNI' }, 'documentType', /CC, TI, CE or PP/, /Tipo de documento/],
    [{ academicLevel: 'BSc' }, 'academicLevel', /left out/, /Nivel académico/],
  ])('a 400 to %j', async (values, field, english, spanish) => {
    world.siblings.faults.create = (_, response) => response.status(400).end();
    const { body } = await identity.register(registrationForm(values)).expect(400);
    expect(body).toMatchObject({ code: 'profile_invalid', error: expect.stringMatching(english) });
    expect(Object.keys(body.fields)).toEqual([field]);
    expect((await identity.register(registrationForm(values), inSpanish)).body.error).toMatch(spanish);
  });

  test.each([
    [{ birthDate: undefined }, ['birthDate'], /Fecha de nacimiento: .*AAAA-MM-DD/],
    [{ relationship: '' }, ['relationship'], /Relación: .*STUDENT/],
    [{ documentType: null, documentNumber: null }, ['documentType', 'documentNumber'], /CC, TI.*número entero/],
    [{ ...otherFrontend, documentNumber: undefined }, ['identificationNumber'], /Número de documento/],
  ])('a 409 to %j', async (values, fields, spanish) => {
    const { body } = await identity.register(registrationForm(values), inSpanish).expect(409);
    expect(body).toMatchObject({ code: 'profile_refused', error: expect.stringMatching(spanish) });
    expect(Object.keys(body.fields)).toEqual(fields);
  });

  test('a 409 to a whole form, without a look at the list of profiles', async () => {
    const { email } = world.siblings.addProfile({ email: newEmail() });
    const { body } = await identity.register(registrationForm({ email })).expect(409);
    expect(body.error).toContain('A profile already has this email');
    expect(world.siblings.calls).toHaveLength(1);
  });
});

describe('with REGISTRATION_DOMAINS', () => {
  let campus;
  beforeAll(async () => {
    campus = await world.start({ REGISTRATION_DOMAINS: 'Uni.edu, mail.uni.edu' });
  });

  test.each([
    { email: 'ana@UNI.edu' },
    { email: 'ana@mail.uni.edu' },
    { email: 'mother@example.com', relationship: 'FAMILY' },
    { email: 'father@example.com', relationship: null, schoolRelation: 'FAMILY_MEMBER' },
  ])('%j may register', (values) => campus.register(registrationForm(values)).expect(201));

  test.each([
    { email: 'ana@example.com' },
    { email: 'ana@notuni.edu' },
    { email: 'ana@other.uni.edu' },
    { email: 'uni.edu@uni.edu.example.com' },
    { email: 'ana@example.com', relationship: 'STUDENT', schoolRelation: 'FAMILY_MEMBER' },
  ])('%j is told which domains may', async (values) => {
    const { body } = await campus.register(registrationForm(values)).expect(400);
    expect([body.error, body.fields.email]).toEqual(
      Array(2).fill(expect.stringContaining('@uni.edu or @mail.uni.edu')),
    );
    expect(world.siblings.calls).toEqual([]);
  });
});
