import { route, service } from '../../charts';
import { ERRORS } from '../../common/errors';
import { eventually, expectError, send } from '../support/http';
import { questionsAsked } from '../support/metrics';
import { FRONTEND, MEMORY_ON_AND_OFF, tokenFor, useSystem } from '../support/stack';

const users = service({ name: 'users', port: 1 });
const routes = [
  route({ id: 'closed', path: ['/api/users/login', '/api/users/7/secret/**'], deny: true }),
  route({ id: 'delete', methods: ['DELETE'], path: '/api/users/{id}', roles: ['ADMIN'], to: users }),
  route({ id: 'list', methods: ['GET'], path: '/api/users', roles: ['ADMIN', 'ORGANIZER'], to: users }),
  route({ id: 'users', path: '/api/users/**', to: users }),
];
const [player, organizer, admin] = ['PLAYER', 'ORGANIZER', 'ADMIN'].map((role) => tokenFor({ role }));

describe.each(MEMORY_ON_AND_OFF)('with memory $memory', ({ rememberDecisions }) => {
  const system = useSystem({ routes, rememberDecisions });
  beforeEach(() => (system.siblings.users.behaviour = (_, response) => response.end()));

  test('the listed roles pass, and without a token the answer is still 401', async () => {
    for (const token of [organizer, admin]) expect((await system.get('/api/users', { token })).status).toBe(200);
    expect((await system.delete('/api/users/1', { token: admin })).status).toBe(200);
    expect((await system.get('/api/users/1', { token: player })).status).toBe(200);
    expectError(await system.delete('/api/users/1'), 'missing_token');
  });

  test.each([
    ['another role', '/api/users/1', organizer],
    ['a role that only looks like a listed one', '/api/users/1', tokenFor({ role: 'PLAYER,ADMIN' })],
    ['an admin on a denied path', '/api/users/login', admin],
    ['a visitor on a denied path', '/api/users/login', undefined],
  ])('%s gets a 403 that the frontend can read, and the upstream sees nothing', async (_, path, token) => {
    const headers = { origin: FRONTEND, 'accept-language': 'es', 'x-user-role': 'ADMIN' };
    const response = await system.delete(path, { token, headers });
    expectError(response, 'forbidden');
    expect(response.body.error).toBe(ERRORS.forbidden.es);
    expect(response.headers['access-control-allow-origin']).toBe(FRONTEND);
    expect(system.siblings.users.received).toEqual([]);
  });

  test('a preflight needs no role', async () => {
    const headers = { origin: FRONTEND, 'access-control-request-method': 'POST' };
    expect((await system.options('/api/users/login', { headers })).status).toBe(200);
  });

  test.each([
    ['HEAD', '/api/users'],
    ['GET', '/api/users/'],
    ['GET', '/api/users?page=1'],
    ['GET', '/api//users/./'],
    ['DELETE', '/api/users/1/'],
    ['POST', '/api/users/LOGIN'],
    ['POST', '/api/users/%6cogin/'],
    ...['007', '+7', '0x7', '%207'].map((id) => ['GET', `/api/users/${id}/secret`]),
  ])('%s %s is no way round', async (method, path) => {
    expect((await send(system.url, { method, path, token: player })).status).toBe(403);
    expect(system.siblings.users.received).toEqual([]);
  });

  test('a header cannot turn a POST into the DELETE', async () => {
    await system.post('/api/users/1', { token: player, headers: { 'x-http-method-override': 'DELETE' } });
    expect(system.siblings.users.last().headers).not.toHaveProperty('x-http-method-override');
  });

  test.each([
    [403, organizer],
    [200, admin],
  ])('a token gets its %i again once Envoy has met it', async (status, token) => {
    const statuses = new Set();
    await eventually(async () => {
      const before = await questionsAsked(system);
      statuses.add((await system.delete('/api/users/1', { token })).status);
      expect((await questionsAsked(system)) - before).toBe(rememberDecisions ? 0 : 1);
    });
    expect([...statuses]).toEqual([status]);
  });
});
