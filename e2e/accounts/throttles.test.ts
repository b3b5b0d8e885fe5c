import { setTimeout as sleep } from 'node:timers/promises';
import { expectError } from '../support/http';
import { metric } from '../support/metrics';
import { auditLog, logIn, register, registrationForm, tryLogIn } from '../support/people';
import { useSystem } from '../support/stack';
import { atOnce, tally } from '../support/traffic';

const WRONG = '401 invalid_credentials';
const THROTTLED = '429 too_many_attempts';
const via = (forwardedFor) => ({ headers: { 'x-forwarded-for': forwardedFor } });
const guess = (system, email, request) => tryLogIn(system, { email, password: 'a wrong guess' }, request);

async function auditedAddresses(system, email) {
  const failures = await auditLog(system, { email, action: 'LOGIN_FAILED' });
  return [...new Set(failures.map(({ ipAddress }) => ipAddress))];
}

function expectThrottled(response, { minutes }) {
  expectError(response, 'too_many_attempts');
  // The attempts began moments ago, so the wait is what is left of the window's last minute.
  expect(Math.ceil(response.headers['retry-after'] / 60)).toBe(minutes);
}

describe('at the default limits, behind one proxy', () => {
  const system = useSystem({ replicas: 2, trustedProxyHops: 1, environment: { BCRYPT_COST: '4' } });

  test.each([
    ['a person’s email', async () => (await register(system)).email],
    ['an unknown email', () => 'nobody@x.co'],
  ])('%s gets 10 guesses from one address, also when they reach both replicas at once', async (_, emailOf) => {
    const email = await emailOf();
    const guesses = await atOnce(30, () => guess(system, email, via('192.0.2.1')));
    expect(tally(guesses)).toEqual({ [WRONG]: 10, [THROTTLED]: 20 });
    expectThrottled(await guess(system, email.toUpperCase(), via('192.0.2.1')), { minutes: 15 });
    expectError(await guess(system, email, via('192.0.2.2')), 'invalid_credentials');
    for (const replica of system.identities) {
      expect(await metric(replica, 'techcup_logins_total{outcome="throttled"}')).toBeGreaterThan(0);
    }
  });

  test('an email gets 100 guesses from all addresses, and its owner still gets in from home', async () => {
    const ana = await register(system);
    await logIn(system, ana, via('192.0.2.10'));
    const guesses = await atOnce(110, (n) => guess(system, ana.email, via(`198.51.100.${n}`)));
    expect(tally(guesses)).toEqual({ [WRONG]: 100, [THROTTLED]: 10 });
    expectThrottled(await tryLogIn(system, ana, via('192.0.2.11')), { minutes: 60 });
    expect((await tryLogIn(system, ana, via('192.0.2.10'))).status).toBe(200);
  });

  test('an address gets 300 guesses at any emails, and an IPv6 /64 is one address', async () => {
    const guesses = await atOnce(310, (n) => guess(system, `${n}@x.co`, via(`2001:db8:0:1:${n}::1`)));
    expect(tally(guesses)).toEqual({ [WRONG]: 300, [THROTTLED]: 10 });
    expectThrottled(await guess(system, 'next@x.co', via('2001:db8:0:1::ffff')), { minutes: 15 });
    expectError(await guess(system, 'next@x.co', via('2001:db8:0:2::1')), 'invalid_credentials');
  });

  test('logins that succeed do not count', async () => {
    const ana = await register(system);
    expect(tally(await atOnce(25, () => tryLogIn(system, ana, via('192.0.2.20'))))).toEqual({ 200: 25 });
    expect(tally(await atOnce(10, () => guess(system, ana.email, via('192.0.2.20'))))).toEqual({ [WRONG]: 10 });
  });

  test('an address registers 120 people in a minute', async () => {
    const registerVia = (address) =>
      system.post('/api/identity/register', { json: registrationForm(), ...via(address) });
    expect(tally(await atOnce(125, () => registerVia('192.0.2.30')))).toEqual({ 201: 120, [THROTTLED]: 5 });
    expectThrottled(await registerVia('192.0.2.30'), { minutes: 1 });
    expect((await registerVia('192.0.2.31')).status).toBe(201);
  });

  test('what a client writes before the proxy’s X-Forwarded-For is neither throttled nor audited', async () => {
    const ana = await register(system);
    const guesses = await atOnce(12, (n) => guess(system, ana.email, via(`203.0.113.${n}, 192.0.2.40`)));
    expect(tally(guesses)).toEqual({ [WRONG]: 10, [THROTTLED]: 2 });
    expect(await auditedAddresses(system, ana.email)).toEqual(['192.0.2.40']);
  });
});

describe('at a limit of one’s own, with no proxy', () => {
  const environment = { BCRYPT_COST: '4', THROTTLE_EMAIL_ADDRESS_LIMIT: '2', THROTTLE_EMAIL_ADDRESS_WINDOW_MS: '4000' };
  const system = useSystem({ replicas: 2, environment });

  test('a made-up address is neither throttled nor audited', async () => {
    const ana = await register(system);
    const names = ['x-forwarded-for', 'x-techcup-client-address', 'x-real-ip', 'x-envoy-external-address'];
    const madeUp = (n) => ({ headers: Object.fromEntries(names.map((name) => [name, `203.0.113.${n}`])) });
    expect(tally(await atOnce(4, (n) => guess(system, ana.email, madeUp(n))))).toEqual({ [WRONG]: 2, [THROTTLED]: 2 });
    expect(await auditedAddresses(system, ana.email)).toEqual(['127.0.0.1']);
  });

  test('even the right password has to wait, for as long as Retry-After says', async () => {
    const ana = await register(system);
    await atOnce(2, () => guess(system, ana.email));
    const refusal = await tryLogIn(system, ana);
    expectError(refusal, 'too_many_attempts');
    await sleep(refusal.headers['retry-after'] * 1000);
    expect((await tryLogIn(system, ana)).status).toBe(200);
  });
});
