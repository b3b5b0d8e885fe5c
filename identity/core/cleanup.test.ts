import { newEmail, sessionOf } from '../testing/client';
import { until, useIdentity } from '../testing/replica';
import { deleteExpired } from './cleanup';

const { world, identity } = useIdentity({ CLEANUP_INTERVAL_MS: '100' });
const DAY = 86_400_000;

const count = async (table) => (await world.sql(`SELECT count(*)::int FROM ${table}`))[0].count;
const counts = () => Promise.all(['refresh_tokens', 'sessions', 'revocations', 'throttle_attempts'].map(count));

test('expired tokens, sessions, revocations and throttle counts go by themselves, and nothing else does', async () => {
  await identity.logout(await identity.newPerson());
  await identity.login({ email: newEmail() });
  const [idle, active] = [await identity.newPerson(), await identity.newPerson()];
  const [young, auditRows] = [await counts(), await count('audit_logs')];
  await deleteExpired(identity.context);
  expect(await counts()).toEqual(young);
  expect(young).not.toContain(0);

  world.clock.advance(6 * DAY);
  const renewed = sessionOf(await identity.refresh(active));
  world.clock.advance(2 * DAY);
  await until(async () => String(await counts()) === '1,1,0,0');

  expect(await count('audit_logs')).toBe(auditRows);
  await identity.refresh(idle).expect(401);
  await identity.refresh(renewed).expect(200);
});
