import { atOnce, registrationForm } from '../../testing/client';
import { useIdentity } from '../../testing/replica';
import { addressWatch } from './addresses';

const { world, identity } = useIdentity();

test('when twenty people all seem to come from one address, the log says so once', async () => {
  const watch = addressWatch(identity.context);
  const arrive = (count) =>
    atOnce(count, () => identity.register(registrationForm(), { address: '192.0.2.1' }).expect(201));
  const warnings = async () => watch().then(() => identity.logs.filter(({ event }) => event === 'clients_look_alike'));

  await arrive(19);
  expect(await warnings()).toEqual([]);
  await arrive(1);
  const elsewhere = await identity.newPerson();
  expect(await warnings()).toEqual([]);
  await world.sql('DELETE FROM sessions WHERE user_id = $1', [elsewhere.id]);
  await watch();
  expect(await warnings()).toMatchObject([{ level: 'warn', address: '192.0.2.1' }]);
});
