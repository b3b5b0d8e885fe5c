import { atOnce, newAddress, newEmail, PASSWORD, tally } from '../../testing/client';
import { PUBLIC_URL, tokenOf } from '../../testing/mail';
import { useIdentity } from '../../testing/replica';

const { identity } = useIdentity({ PUBLIC_URL, THROTTLE_EMAIL_LIMIT: '20', THROTTLE_ADDRESS_LIMIT: '30' });

const browserOf = (reply) => ({ cookie: reply.headers['set-cookie'].at(-1).split(';')[0] });
const guess = ({ email }, options) => identity.login({ email, password: 'a wrong guess' }, options);

const ATTACKS = {
  'ten guesses from the same campus': (person, address) => atOnce(10, () => guess(person, { address })),
  'guesses at everyone from the same campus': (_, address) =>
    atOnce(30, () => guess({ email: newEmail() }, { address })),
  'guesses from many networks': (person) => atOnce(20, () => guess(person)),
};

describe.each(Object.entries(ATTACKS))('after %s', (_, attack) => {
  test("the owner's browser gets in, and nobody else's", async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    const [own, strangers] = [
      browserOf(await identity.login(person)),
      browserOf(await identity.login(await identity.newPerson())),
    ];
    await attack(person, address);
    await identity.login(person, { address }).expect(429);
    await identity.login(person, { address, headers: strangers }).expect(429);
    await identity.login(person, { address, headers: own }).expect(200);
  });

  test('a reset gets the owner in, even while the attack goes on', async () => {
    const [person, address] = [await identity.newPerson(), newAddress()];
    const { link } = (await identity.call('post', `/users/${person.id}/password-reset`, { as: await identity.admin() }))
      .body;
    await attack(person, address);
    const headers = browserOf(await identity.reset(tokenOf(link), PASSWORD, { address }).expect(204));
    await attack(person, address);
    await identity.login(person, { address, headers }).expect(200);
  });
});

test('a device cookie has ten guesses, which cost the other browsers nothing', async () => {
  const [person, address] = [await identity.newPerson(), newAddress()];
  const headers = browserOf(await identity.login(person));
  expect(tally(await atOnce(15, () => guess(person, { headers })))).toEqual({
    '401 invalid_credentials': 10,
    '429 too_many_attempts': 5,
  });
  await identity.login(person, { address }).expect(200);
});

test('two people share a browser, and a new password voids the cookies that the old one earned', async () => {
  const [ana, luis, address] = [await identity.newPerson(), await identity.newPerson(), newAddress()];
  const headers = browserOf(await identity.login(ana));
  expect(browserOf(await identity.login(luis, { headers }))).toEqual(headers);
  await identity.changePassword(ana, { currentPassword: PASSWORD, newPassword: PASSWORD }).expect(200);
  for (const person of [ana, luis]) await atOnce(10, () => guess(person, { address }));
  await identity.login(ana, { address, headers }).expect(429);
  await identity.login(luis, { address, headers }).expect(200);
});
