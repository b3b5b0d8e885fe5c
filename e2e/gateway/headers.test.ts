import jwt from 'jsonwebtoken';
import { eventually, expectError } from '../support/http';
import { untilRemembered } from '../support/metrics';
import { INTERNAL_SECRET, JWT_SECRET, MEMORY_ON_AND_OFF, tokenFor, useSystem } from '../support/stack';

const FORGED = {
  'X-User-Id': ['1', '2'],
  'x-USER-role': ['ADMIN', 'ADMIN'],
  'X-User-Email': 'admin@x.co',
  'X-User-Anything': 'yes',
  X_User_Role: 'ADMIN',
  'X-User_Id': '1',
  'X-Internal-Secret': ['guess', 'another'],
  X_Internal_Secret: 'guess',
  'X-Techcup-Client-Address': '203.0.113.9',
};

const trusted = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => /^x.(user|internal|techcup)/.test(name)));

describe.each(MEMORY_ON_AND_OFF)('with memory $memory', ({ rememberDecisions }) => {
  const system = useSystem({ rememberDecisions });

  async function seenBySibling(request) {
    if (rememberDecisions) await untilRemembered(system, request.token);
    expect((await system.get('/api/teams/1', request)).status).toBe(200);
    return system.siblings.teams.last();
  }

  test('a sibling learns who is calling from the token alone, once each', async () => {
    const token = tokenFor({ sub: '42', role: 'CAPTAIN', email: 'ana@x.co' });
    const expected = {
      'x-user-id': ['42'],
      'x-user-role': ['CAPTAIN'],
      'x-user-email': ['ana@x.co'],
      'x-internal-secret': [INTERNAL_SECRET],
    };
    await system.get('/api/teams/1', { token, headers: FORGED });
    expect(trusted(system.siblings.teams.last())).toEqual(expected);

    const again = await seenBySibling({ token, headers: FORGED });
    expect(trusted(again)).toEqual(expected);
    expect(again.headers.authorization).toEqual([`Bearer ${token}`]);
  });

  test('a client cannot have our headers removed by calling them hop-by-hop', async () => {
    const headers = { connection: 'x-user-id, x-user-role, x-internal-secret' };
    expect(Object.keys(trusted(await seenBySibling({ token: tokenFor(), headers })))).toHaveLength(4);
  });

  test('bytes outside printable ASCII are percent-encoded', async () => {
    const { headers } = await seenBySibling({ token: tokenFor({ email: 'niño+%\t\r\nx-user-role: ADMIN@x.co' }) });
    expect(headers['x-user-email']).toEqual(['ni%C3%B1o+%%09%0D%0Ax-user-role: ADMIN@x.co']);
    expect(headers['x-user-role']).toEqual(['PLAYER']);
  });

  test.each([
    ['no token', undefined],
    ['a good token', tokenFor()],
    ['an expired token', tokenFor({ exp: 1 })],
    ['junk', 'undefined'],
  ])('a public route with %s carries the secret and nobody’s name', async (_, token) => {
    await system.post('/api/users/register', { token, headers: FORGED, json: {} });
    expect(trusted(system.siblings.users.last())).toEqual({ 'x-internal-secret': [INTERNAL_SECRET] });
  });

  test('the internal secret is no way to log in', async () => {
    const headers = { ...FORGED, 'X-Internal-Secret': INTERNAL_SECRET };
    expectError(await system.get('/api/teams', { headers }), 'missing_token');
    expectError(await system.get('/api/identity/users', { headers }), 'missing_token');
  });

  test.each([
    ['another key', tokenFor({}, 'another key of thirty-two bytes!'), 'invalid_token'],
    ['no signature', jwt.sign(jwt.decode(tokenFor()), null, { algorithm: 'none' }), 'invalid_token'],
    ['HS512', jwt.sign(jwt.decode(tokenFor()), JWT_SECRET, { algorithm: 'HS512' }), 'invalid_token'],
    ['no expiry', tokenFor({ exp: undefined }), 'invalid_token'],
    ['a past expiry', tokenFor({ exp: 1 }), 'token_expired'],
  ])('a token with %s is refused', async (_, token, code) => {
    const response = await system.get('/api/teams', { token });
    expectError(response, code);
    expect(response.headers['www-authenticate']).toMatch(/^Bearer/);
    expect(system.siblings.teams.received).toEqual([]);
  });

  test('a second Authorization header cannot ride along with a good one', async () => {
    const token = tokenFor();
    await seenBySibling({ token });
    const headers = { authorization: [`Bearer ${token}`, 'Bearer forged'] };
    expect((await system.get('/api/teams/1', { headers })).status).toBe(401);
  });

  test('a client cannot speak for a proxy', async () => {
    const names = ['forwarded', 'x-real-ip', 'x-forwarded-host', 'x-forwarded-port', 'x-forwarded-prefix'];
    const headers = Object.fromEntries([...names, 'x-forwarded-proto'].map((name) => [name, 'made-up']));
    expect(JSON.stringify((await seenBySibling({ token: tokenFor(), headers })).headers)).not.toContain('made-up');
  });

  test('the gateway judges no role', async () => {
    const { headers } = await seenBySibling({ token: tokenFor({ role: 'MASCOT' }) });
    expect(headers['x-user-role']).toEqual(['MASCOT']);
  });

  test('cookies do not reach a sibling', async () => {
    const { headers } = await seenBySibling({ token: tokenFor(), cookie: 'secret' });
    expect(headers).not.toHaveProperty('cookie');
    await system.post('/api/users/register', { cookie: 'secret', json: {} });
    expect(system.siblings.users.last().headers).not.toHaveProperty('cookie');
  });

  test('one request id, made by the gateway, joins the response, the sibling and a log without tokens', async () => {
    const token = tokenFor();
    const request = { token, cookie: 'a-refresh-token', headers: { 'x-request-id': 'chosen by the client' } };
    const { headers } = await system.get('/api/teams/1?access_token=in-the-query', request);
    const requestId = headers['x-request-id'];
    expect(requestId).toMatch(/^[0-9a-f-]{36}$/);
    expect(system.siblings.teams.last().headers['x-request-id']).toEqual([requestId]);
    expect(Object.keys(headers).filter((name) => /^x-(user|internal|techcup|envoy)/.test(name))).toEqual([]);

    const line = await eventually(() => JSON.parse(system.log.find((text) => text.includes(requestId))));
    expect(line).toMatchObject({ requestId, route: 'teams-service', path: '/api/teams/1', status: 200 });
    const secrets = [token, 'a-refresh-token', 'in-the-query', JWT_SECRET, '#secret'];
    expect(secrets.filter((secret) => system.log.join().includes(secret))).toEqual([]);
  });
});
