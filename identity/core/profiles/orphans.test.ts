import { atOnce, outcome, registrationForm, tally } from '../../testing/client';
import { startProcess } from '../../testing/process';
import { until, useIdentity } from '../../testing/replica';
import { sweepOrphans } from './orphans';

const { world, identity } = useIdentity();
const reset = (request) => request.socket.destroy();
const fail = (_, response) => response.status(500).end();

const afterMakingIt = (fault) => (request, response) => {
  world.siblings.addProfile(request.body);
  fault(request, response);
};

const profileLike = (form) => ({
  email: form.email,
  name: form.fullName,
  birthDate: form.birthDate,
  identificationType: form.documentType,
  identificationNumber: form.documentNumber,
});

const unfinished = ({ email }) => world.sql('SELECT id FROM registrations WHERE email = $1', [email]);

async function sweepUntilSettled(form) {
  await until(async () => {
    world.clock.advance(11 * 60_000);
    await sweepOrphans(identity.context);
    return (await unfinished(form)).length === 0;
  });
}

async function expectOneLinkedProfile({ email }) {
  const accounts = await world.sql('SELECT users_ms_user_id::int AS id FROM users WHERE email = $1', [email]);
  expect(accounts).toHaveLength(1);
  expect(world.siblings.profilesOf(email)).toMatchObject(accounts);
}

test.each([
  ['fails', fail],
  ['resets', reset],
  ['answers nonsense', (_, response) => response.send('<html>')],
  ['answers no id', (_, response) => response.json({})],
])('when the users service makes the profile and then %s, nothing is left and a retry works', async (_, fault) => {
  const form = registrationForm();
  world.siblings.faults.create = afterMakingIt(fault);
  expect(outcome(await identity.register(form))).toBe('503 service_unavailable');
  await until(() => world.siblings.profilesOf(form.email).length === 0);
  await identity.login(form).expect(401);

  world.siblings.reset();
  await identity.register(form).expect(201);
  await expectOneLinkedProfile(form);
});

test('when the account cannot be stored, its profile is deleted, if need be later', async () => {
  const form = registrationForm({ fullName: 'Unstorable' });
  await world.sql("ALTER TABLE users ADD CHECK (name <> 'Unstorable')");
  const other = world.siblings.addProfile({ email: 'someone@example.edu' });
  world.siblings.faults.remove = fail;
  await identity.register(form).expect(500);
  world.violations.length = 0;
  expect(world.siblings.profilesOf(form.email)).toHaveLength(1);

  world.siblings.reset();
  await sweepUntilSettled(form);
  expect(world.siblings.profilesOf(form.email)).toEqual([]);
  expect(world.siblings.profiles).toContain(other);
});

test('a list that stays unreadable is given up after a day, with a warning', async () => {
  const form = registrationForm();
  world.siblings.faults = { create: reset, list: fail };
  await identity.register(form).expect(503);
  world.clock.advance(24 * 3_600_000);
  await sweepUntilSettled(form);
  expect(identity.logs).toContainEqual(
    expect.objectContaining({ event: 'orphan_profile_possible', email: form.email }),
  );
});

describe('a profile that appears only after the time-out', () => {
  async function timeOut(form) {
    const impatient = await world.start({ SIBLING_TIMEOUT_MS: '1000' });
    world.siblings.faults.create = () => undefined;
    await until(async () => {
      await impatient.register(form).expect(503);
      return world.siblings.callsTo('create').length > 0;
    });
    const [{ body }] = world.siblings.callsTo('create');
    world.siblings.reset();
    return () => world.siblings.addProfile(body);
  }

  test('is removed although the person never comes back', async () => {
    const form = registrationForm();
    (await timeOut(form))();
    await sweepUntilSettled(form);
    expect(world.siblings.profilesOf(form.email)).toEqual([]);
  });

  test('does not block a retry with corrected data, even when it lands in the middle of it', async () => {
    const form = registrationForm();
    const land = await timeOut(form);
    world.siblings.faults.create = (request, response) => {
      world.siblings.reset();
      land();
      world.siblings.behaviour.create(request, response);
    };
    await identity.register({ ...form, fullName: 'Ana María Gómez' }).expect(201);
    await expectOneLinkedProfile(form);
    expect(world.siblings.profilesOf(form.email)[0].name).toBe('Ana María Gómez');
  });
});

test("a lost request is no reason to delete the retry's profile, before or after it has its account", async () => {
  const form = registrationForm();
  world.siblings.faults.create = reset;
  await identity.register(form).expect(503);

  world.siblings.faults.create = async (request, response) => {
    const profile = world.siblings.addProfile(request.body);
    world.clock.advance(1000);
    await sweepOrphans(identity.context);
    response.json(profile);
  };
  await identity.register(form).expect(201);
  await sweepUntilSettled(form);
  await expectOneLinkedProfile(form);
});

describe('a profile that someone made at the users service itself', () => {
  async function expectUntouched(form, profile) {
    world.siblings.reset();
    expect(outcome(await identity.register(form))).toBe('409 profile_refused');
    await sweepUntilSettled(form);
    expect(world.siblings.profilesOf(form.email)).toEqual([profile]);
    await identity.login(form).expect(401);
  }

  test.each([
    ['', {}],
    [', and the list could not be read at the time', { list: fail }],
  ])(
    'is neither deleted nor adopted, though it has the very same data and the refusal was lost, if someone has registered since%s',
    async (_, faults) => {
      const form = registrationForm();
      const profile = world.siblings.addProfile(profileLike(form));
      await identity.newPerson();
      world.siblings.faults = { create: reset, ...faults };
      await identity.register(form).expect(503);
      await expectUntouched(form, profile);
    },
  );

  test.each([403, 500, 503])(
    'is left alone when it comes after a %i to us, with the very same data',
    async (status) => {
      const form = registrationForm();
      world.siblings.faults.create = (_, response) => response.status(status).end();
      await identity.register(form).expect(503);
      await expectUntouched(form, world.siblings.addProfile(profileLike(form)));
    },
  );

  test.each([{ identificationNumber: 7 }, { identificationType: undefined }, { name: 'Ana G.' }, { birthDate: null }])(
    'is left alone when it comes just before our lost request, with %j',
    async (other) => {
      const form = registrationForm();
      const profile = world.siblings.addProfile({ ...profileLike(form), ...other });
      world.siblings.faults.create = reset;
      await identity.register(form).expect(503);
      await expectUntouched(form, profile);
    },
  );

  test('is left alone when it comes after our lost request, with other data', async () => {
    const form = registrationForm();
    world.siblings.faults.create = reset;
    await identity.register(form).expect(503);
    await expectUntouched(form, world.siblings.addProfile({ ...profileLike(form), identificationNumber: 7 }));
  });
});

test.each([
  ['fails', fail],
  ['is too large to read', (_, response) => response.type('json').send(`[${' '.repeat(17 * 1024 * 1024)}]`)],
])('people still register when the list of profiles %s', async (_, fault) => {
  world.siblings.faults.list = fault;
  const replica = await world.start();
  await replica.register(registrationForm()).expect(201);
});

test('an orphan is found in a list of any length', async () => {
  const form = registrationForm();
  const others = `${JSON.stringify({ id: 1, email: 'other@x.co', note: '}]"'.repeat(250) })},`.repeat(20_000);
  world.siblings.faults.list = (_, response) =>
    response.send(`[${others}${JSON.stringify(world.siblings.profiles).slice(1)}`);
  world.siblings.faults.create = afterMakingIt(fail);
  await identity.register(form).expect(503);
  expect(others.length).toBeGreaterThan(16 * 1024 * 1024);
  await until(() => world.siblings.profilesOf(form.email).length === 0);
});

test.each([
  ['is slow', () => undefined],
  ['fails', fail],
])('a list that %s once, just before an answer is lost, blocks nobody', async (_, fault) => {
  const impatient = await world.start({ SIBLING_TIMEOUT_MS: '1000' });
  const form = registrationForm();
  world.siblings.faults.create = afterMakingIt(reset);
  world.siblings.faults.list = (request, response) => {
    delete world.siblings.faults.list;
    fault(request, response);
  };
  await impatient.register(form).expect(503);

  world.siblings.reset();
  await identity.register(form).expect(201);
  await expectOneLinkedProfile(form);
});

test('the profiles that a frozen users service makes on waking are removed', async () => {
  const impatient = await world.start({ SIBLING_TIMEOUT_MS: '200' });
  const forms = [registrationForm(), registrationForm(), registrationForm()];
  world.siblings.faults = { create: () => undefined, list: () => undefined };
  for (const form of forms) expect(outcome(await impatient.register(form))).toBe('503 service_unavailable');
  for (const { body } of world.siblings.callsTo('create')) world.siblings.addProfile(body);
  world.siblings.reset();
  for (const form of forms) await sweepUntilSettled(form);
  expect(forms.flatMap(({ email }) => world.siblings.profilesOf(email))).toEqual([]);
});

test('after identity is killed between the profile and the account, the person simply sends it again', async () => {
  const form = registrationForm();
  const doomed = await startProcess(world.environment);
  world.siblings.faults.create = afterMakingIt(() => doomed.signal('SIGKILL'));
  await expect(doomed.register(form)).rejects.toThrow(/hang up|ECONNRESET/);
  world.siblings.reset();
  world.clock.advance(Math.max(0, Date.now() - world.clock.now()) + 60_000);

  await identity.register(form).expect(201);
  await expectOneLinkedProfile(form);
});

test('with a pool of one connection, everything completes while the siblings hang', async () => {
  const narrow = await world.start({ DATABASE_POOL_SIZE: '1' });
  const [admin, person, other] = [await narrow.admin(), await narrow.newPerson(), await narrow.newPerson()];
  const held = [];
  for (const operation of ['create', 'teams']) {
    world.siblings.faults[operation] = (...call) => held.push(() => world.siblings.behaviour[operation](...call));
  }
  const waiting = Promise.all([narrow.register(registrationForm()), narrow.setStatus(admin, other, 'INACTIVE')]);
  await until(() => held.length === 2);

  expect(tally(await atOnce(10, () => narrow.login(person)))).toEqual({ 200: 10 });
  await narrow.refresh(person).expect(200);
  await narrow.call('get', '/sessions', { as: person }).expect(200);
  await narrow.setRole(admin, person, 'REFEREE').expect(200);
  await narrow.logout(await narrow.logIn(person)).expect(204);
  expect((await narrow.feed()).entries).toContainEqual(expect.objectContaining({ userId: String(person.id) }));
  held.forEach((answer) => answer());
  expect(tally(await waiting)).toEqual({ 200: 1, 201: 1 });
});
