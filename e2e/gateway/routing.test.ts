import { randomBytes, createHash } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { version } from '../../package.json';
import { eventually, expectError } from '../support/http';
import { ADMIN, tokenFor, useSystem } from '../support/stack';

const system = useSystem();
const token = tokenFor();
const requestsToSiblings = () => Object.values(system.siblings).flatMap((sibling) => sibling.received);

describe.each([
  ['/api/users', 'users'],
  ['/api/teams', 'teams'],
  ['/api/tournaments', 'tournaments'],
  ['/api/competition', 'competition'],
  ['/api/athletic-profiles', 'users'],
  ['/api/stats', 'tournaments'],
])('%s', (prefix, name) => {
  test.each(['get', 'post', 'put', 'patch', 'delete'])(`%s with a token reaches ${name} unchanged`, async (method) => {
    for (const path of [prefix, `${prefix}/`, `${prefix}/7/ana%2Bb%40x.co?a=%2F;b&c=..`]) {
      expect((await system[method](path, { token })).status).toBe(200);
      expect(system.siblings[name].last()).toMatchObject({ method: method.toUpperCase(), path });
    }
  });

  test('without a token it reaches nobody', async () => {
    expectError(await system.get(`${prefix}/7`), 'missing_token');
    expect(requestsToSiblings()).toEqual([]);
  });

  test('only whole segments match, with their case', async () => {
    expectError(await system.get(`${prefix}X`, { token }), 'not_found');
    expectError(await system.get(prefix.toUpperCase(), { token }), 'not_found');
  });
});

test('a profile can be registered without a token, by POST to that path alone', async () => {
  await system.post('/api/users/register', { json: {} });
  expect(system.siblings.users.received).toHaveLength(1);
  expectError(await system.get('/api/users/register'), 'missing_token');
  expectError(await system.post('/api/users/register/1'), 'missing_token');
  expectError(await system.post('/api/users/registerX'), 'missing_token');
});

test.each(['/api/identity', '/api/auth'])('%s logs in without a token, and protects the rest', async (base) => {
  const login = await system.post(`${base}/login`, { json: ADMIN, token: 'stale.or.broken' });
  expect(login.status).toBe(200);
  expect((await system.post(`${base}/refresh`, { cookie: login.cookie })).status).toBe(200);
  expect((await system.get(`${base}/me`, { token: login.body.accessToken })).body.email).toBe(ADMIN.email);
  expectError(await system.get(`${base}/me`), 'missing_token');
  expectError(await system.get(`${base}/login`), 'missing_token');
});

describe('a path that an upstream could read as another', () => {
  test.each([
    '/api/users/register/%2e%2e;/1',
    '/api/users/register;/../1;a',
    '/api/users/register;a=b',
    '/api/users/a%2Fb',
    '/api/users/a%2fb',
    '/api/users/a%5Cb',
    '/api/users/a%00',
    '/api/users/register#/../1',
    '/a%2Fb',
  ])('%s is refused', async (path) => {
    expectError(await system.post(path, { token }), 'invalid_path');
    expect(requestsToSiblings()).toEqual([]);
  });

  test.each([
    '/api/users/register/../1',
    '/api/users/register/..;/1',
    '/api/users/register/%2e%2E/1',
    '//api//users/1',
    '/api/users/register\\..\\1',
  ])('%s is judged as the path that it stands for', async (path) => {
    expectError(await system.post(path), 'missing_token');
    await system.post(path, { token });
    expect(system.siblings.users.last().path).toBe('/api/users/1');
  });
});

test('health and info need no token', async () => {
  expect(await system.get('/actuator/health')).toMatchObject({ status: 200, text: '{"status":"UP"}' });
  expect((await system.get('/actuator/info')).body).toEqual({ version, routesHash: system.gateway.table.hash });
});

test('Swagger UI offers the five services, and each document is public', async () => {
  for (const page of ['/swagger-ui.html', '/api/identity/swagger-ui.html']) {
    const { status, text } = await system.get(page);
    expect(status).toBe(200);
    expect(text).not.toMatch(/https?:\/\//);
  }
  const { urls } = (await system.get('/v3/api-docs/swagger-config')).body;
  expect(urls.map(({ name }) => name)).toEqual(['identity', 'users', 'teams', 'tournaments', 'competition']);
  for (const { name, url } of urls) {
    expect(url).toBe(`/api/${name}/v3/api-docs`);
    expect((await system.get(url)).body.openapi).toMatch(/^3\./);
  }
});

test.each(['/metrics', '/readyz', '/revocations', '/stats', '/api/identity/revocations', '/api/identity/metrics'])(
  'the operations path %s cannot be reached, even by the admin',
  async (path) => {
    const { accessToken } = (await system.post('/api/identity/login', { json: ADMIN })).body;
    expectError(await system.get(path, { token: accessToken }), 'not_found');
  },
);

test('a 10 MB upload arrives whole as base64 in JSON', async () => {
  const body = JSON.stringify({ file: randomBytes(10 * 1024 * 1024).toString('base64') });
  expect((await system.post('/api/tournaments/1/rules', { token, body })).status).toBe(200);
  expect(system.siblings.tournaments.last().bodyHash).toBe(createHash('sha256').update(body).digest('hex'));
});

test('an upload is streamed: the sibling has its start before the client has sent its end', async () => {
  const body = new PassThrough();
  const headers = { 'content-type': 'multipart/form-data; boundary=b' };
  const response = system.post('/api/teams/1/logo', { token, body, headers });
  body.write('first');
  await eventually(() => expect(system.siblings.teams.last().bodyBytes).toBe(5));
  body.end(Buffer.alloc(10 * 1024 * 1024));
  expect((await response).body.received.bodyBytes).toBe(10 * 1024 * 1024 + 5);
});
