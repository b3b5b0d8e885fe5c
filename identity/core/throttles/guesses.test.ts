import { atOnce, newAddress, newEmail, outcome, PASSWORD, registrationForm, tally } from '../../testing/client';
import { useIdentity } from '../../testing/replica';
import { admitGuess } from './guesses';

const { world, identity } = useIdentity();
const MINUTE = 60_000;
const [WRONG, THROTTLED] = ['401 invalid_credentials', '429 too_many_attempts'];

let replicas;
beforeAll(async () => (replicas = [identity, await world.start()]));

const onBoth = async (count, send) => tally(await atOnce(count, (index) => send(replicas[index % 2], index)));
const guess = (replica, email, address) => replica.login({ email, password: 'a wrong guess' }, { address });

describe('one email from one address', () => {
  test.each([
    ['a known', async () => (await identity.newPerson()).email],
    ['an unknown', newEmail],
  ])('gets exactly 10 of 40 guesses at once, in any spelling, for %s email', async (_, makeEmail) => {
    const [email, address] = [await makeEmail(), newAddress()];
    const spellings = [email, email.toUpperCase(), ` ${email} `];
    const outcomes = await onBoth(40, (replica, index) => guess(replica, spellings[index % 3], address));

    expect(outcomes).toEqual({ [WRONG]: 10, [THROTTLED]: 30 });
    await guess(identity, email, newAddress()).expect(401);
    await guess(identity, newEmail(), address).expect(401);
  });

  test('is refused even the right password until the first guess is 15 minutes old, as Retry-After says', async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    await guess(identity, person.email, address);
    world.clock.advance(5 * MINUTE);
    await onBoth(9, (replica) => guess(replica, person.email, address));

    await identity.login(person, { address }).expect(429).expect('retry-after', '600');
    world.clock.advance(10 * MINUTE - 1);
    await identity.login(person, { address }).expect(429).expect('retry-after', '1');
    world.clock.advance(1);
    await identity.login(person, { address }).expect(200);
  });

  test('lets 200 right logins in at once, even with one guess left, and counts none', async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    await onBoth(9, (replica) => guess(replica, person.email, address));

    expect(await onBoth(200, (replica) => replica.login(person, { address }))).toEqual({ 200: 200 });
    expect(await onBoth(2, (replica) => guess(replica, person.email, address))).toEqual({ [WRONG]: 1, [THROTTLED]: 1 });
  });

  test('counts wrong current passwords at a password change', async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    const change = { currentPassword: 'a wrong guess', newPassword: PASSWORD };
    const outcomes = await onBoth(12, (replica) => replica.changePassword(person, change, { address }));
    expect(outcomes).toEqual({ '403 wrong_password': 10, [THROTTLED]: 2 });
    await identity.login(person, { address }).expect(429);
  });

  test('is not locked out by attempts whose replica died', async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    await atOnce(10, () => admitGuess(identity.context, { email: person.email, address, isNewDevice: true }));
    world.clock.advance(15_000);
    await identity.login(person, { address }).expect(200);
  });
});

test('one email gets 100 guesses an hour from everywhere, while its owner still logs in from a usual address', async () => {
  const [form, home, campus] = [registrationForm(), newAddress(), newAddress()];
  await identity.register(form, { address: home }).expect(201);
  await identity.login(form, { address: campus }).expect(200);

  expect(await onBoth(110, (replica) => guess(replica, form.email, newAddress()))).toEqual({
    [WRONG]: 100,
    [THROTTLED]: 10,
  });
  await identity.login(form).expect(429).expect('retry-after', '3600');
  await identity.login(form, { address: home }).expect(200);
  await identity.login(form, { address: campus }).expect(200);
  world.clock.advance(60 * MINUTE);
  await identity.login(form).expect(200);
});

test('one IPv6 /64 gets 300 guesses in 15 minutes, whatever the emails', async () => {
  const outcomes = await onBoth(305, (replica, index) => guess(replica, newEmail(), `2001:db8:0:1:${index}::1`));
  expect(outcomes).toEqual({ [WRONG]: 300, [THROTTLED]: 5 });
  await guess(identity, newEmail(), '2001:db8:0:2::1').expect(401);
  world.clock.advance(15 * MINUTE);
  await guess(identity, newEmail(), '2001:db8:0:1::1').expect(401);
});

test('one address registers 120 times a minute', async () => {
  const [form, address] = [registrationForm(), newAddress()];
  await identity.register(form, { address }).expect(201);
  const outcomes = await onBoth(124, (replica) => replica.register(registrationForm(), { address }));

  expect(outcomes).toEqual({ 201: 119, [THROTTLED]: 5 });
  await identity.login(form, { address }).expect(200);
  world.clock.advance(MINUTE);
  await identity.register(registrationForm(), { address }).expect(201);
});

test('limits can be set, and an IPv4 address is one address in either notation, whatever X-Forwarded-For says', async () => {
  const strict = await world.start({ THROTTLE_ADDRESS_LIMIT: '1' });
  await guess(strict, newEmail(), '192.0.2.1').expect(401);
  expect(outcome(await guess(strict, newEmail(), '::ffff:192.0.2.1').set('x-forwarded-for', '192.0.2.9'))).toBe(
    THROTTLED,
  );
  await guess(strict, newEmail(), '::ffff:192.0.2.2').expect(401);
});

test('a limit of 0 turns that throttle off', async () => {
  const lax = await world.start({ THROTTLE_EMAIL_ADDRESS_LIMIT: '0' });
  const [email, address] = [newEmail(), newAddress()];
  expect(tally(await atOnce(12, () => guess(lax, email, address)))).toEqual({ [WRONG]: 12 });
});
