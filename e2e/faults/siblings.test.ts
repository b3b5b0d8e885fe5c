import { eventually, expectError, send } from '../support/http';
import { CHEAP_ACCOUNTS, logIn, register, registrationForm, tryLogIn } from '../support/people';
import { ADMIN, tokenFor, useSystem } from '../support/stack';
import { atOnce, outcomeOf, tally } from '../support/traffic';
import { withShortTimeouts } from './timeouts';

const system = useSystem({ environment: { ...CHEAP_ACCOUNTS, SIBLING_TIMEOUT_MS: '1000', DATABASE_POOL_SIZE: '1' } });
const token = tokenFor();

const writes = (text) => (request) => request.socket.end(text);
const answers = (status, text, headers?) => (_, response) => response.writeHead(status, headers).end(text);
const hangs = () => undefined;
const stopsHalfway = (_, response) => response.writeHead(200, { 'content-length': 100 }).write('[');
const diesHalfway = writes('HTTP/1.1 200 OK\r\ncontent-length: 100\r\n\r\n[');

const BROKEN = [
  ['resets the connection', (request) => request.socket.resetAndDestroy()],
  ['closes without a word', writes('')],
  ['does not speak HTTP', writes('220 mail service ready\r\n\r\n')],
  ['gives two lengths', writes('HTTP/1.1 200 OK\r\ncontent-length: 1\r\ncontent-length: 2\r\n\r\n[]')],
  ['sends endless headers', answers(200, '', { 'x-padding': 'x'.repeat(100_000) })],
];

describe('a routed sibling', () => {
  test.each(BROKEN)('that %s gives 503 until it is well again', async (_, behaviour) => {
    system.siblings.teams.behaviour = behaviour;
    expectError(await system.get('/api/teams', { token }), 'service_unavailable');
    expectError(await system.post('/api/teams', { token, json: {} }), 'service_unavailable');
    expect(system.siblings.teams.received.filter(({ method }) => method === 'POST')).toHaveLength(1);
    system.siblings.teams.reset();
    expect((await system.get('/api/teams', { token })).status).toBe(200);
  });

  test('that is slow holds nobody else up, and its late answers arrive', async () => {
    const waiting = [];
    system.siblings.teams.behaviour = (_, response) => waiting.push(response);
    const slow = atOnce(50, () => system.get('/api/teams', { token }));
    await eventually(() => expect(waiting).toHaveLength(50));
    expect((await system.get('/api/competition', { token })).status).toBe(200);
    expect((await tryLogIn(system, ADMIN)).status).toBe(200);
    for (const response of waiting) response.end();
    expect(tally(await slow)).toEqual({ 200: 50 });
  });

  test('that never answers gives 504, and half an answer never passes for a whole one', async () => {
    await withShortTimeouts(system, async () => {
      system.siblings.teams.behaviour = hangs;
      expectError(await system.get('/api/teams', { token }), 'service_timeout');
      for (const behaviour of [stopsHalfway, diesHalfway]) {
        system.siblings.teams.behaviour = behaviour;
        await expect(system.get('/api/teams', { token })).rejects.toMatchObject({ code: 'ECONNRESET' });
      }
    });
  });
});

describe.each([
  ...BROKEN,
  ['never answers', hangs],
  ['stops halfway', stopsHalfway],
  ['dies halfway', diesHalfway],
  ['answers with a web page', answers(200, '<h1>Welcome to nginx</h1>')],
  ['answers with other JSON', answers(200, '{"id":null}')],
  ['answers 401', answers(401, '{"error":"bad secret"}')],
  ['redirects', answers(302, '', { location: '/login' })],
])('when a sibling that identity calls %s', (_, behaviour) => {
  test('a registration gets 503 and makes no account, and sending it again works', async () => {
    const json = registrationForm();
    system.siblings.users.behaviour = behaviour;
    expectError(await system.post('/api/identity/register', { json }), 'service_unavailable');
    expectError(await tryLogIn(system, json), 'invalid_credentials');

    system.siblings.users.reset();
    expect(outcomeOf(await system.post('/api/identity/register', { json }))).toBe('201');
    const profiles = (await send(system.siblings.users.url, { path: '/api/users' })).body;
    expect(profiles.filter(({ email }) => email === json.email)).toHaveLength(1);
  });

  test('an inactivation gets 503 and changes nothing, and sending it again works', async () => {
    const [ana, admin] = [await register(system), await logIn(system, ADMIN)];
    const inactivate = () =>
      system.patch(`/api/identity/users/${ana.id}/status`, { token: admin.token, json: { status: 'INACTIVE' } });
    system.siblings.teams.behaviour = behaviour;
    expectError(await inactivate(), 'service_unavailable');
    expect((await system.get('/api/identity/me', { token: ana.token })).status).toBe(200);

    system.siblings.teams.reset();
    expect((await inactivate()).body).toMatchObject({ status: 'INACTIVE' });
  });
});
