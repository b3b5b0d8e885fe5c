import { lookup } from 'node:dns/promises';
import { atOnce, outcome, registrationForm } from '../../testing/client';
import { until, useIdentity } from '../../testing/replica';

const { world, identity } = useIdentity({ HASH_CONCURRENCY: '1', HASH_QUEUE_LIMIT: '5' });

test('past its bound the queue answers 503 with Retry-After, while refresh works and those in line get in', async () => {
  const person = await identity.newPerson();
  const { hashQueue } = identity.context;
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  while (hashQueue.length() === 0) void hashQueue.run(() => gate);
  const inLine = atOnce(4, () => identity.login(person));
  await until(() => hashQueue.length() === 5);

  expect(outcome(await identity.login(person).expect('retry-after', '5'))).toBe('503 service_busy');
  await identity.register(registrationForm()).expect(503);
  await identity.refresh(person).expect(200);
  await identity.me(person).expect(200);
  const metrics = await identity.metrics();
  expect(metrics).toContain('techcup_hash_queue_length 5\n');
  expect(metrics).toContain('techcup_hash_rejections_total 2\n');

  release();
  expect((await inLine).map(outcome)).toEqual(['200', '200', '200', '200']);
});

test('however many hashes are allowed at once, a DNS look-up waits for none of them', async () => {
  const { context } = await world.start({ HASH_CONCURRENCY: '64', BCRYPT_COST: '12' });
  const order = [];
  const hashes = atOnce(4, () =>
    context.hashQueue.run((hasher) => hasher.hash('a password')).then(() => order.push('hash')),
  );
  await lookup('localhost').then(() => order.push('look-up'));
  await hashes;
  expect(order[0]).toBe('look-up');
});
