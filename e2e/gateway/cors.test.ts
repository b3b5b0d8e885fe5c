import { eventually } from '../support/http';
import { FRONTEND, tokenFor, useSystem } from '../support/stack';

const OTHER = 'https://app.techcup.test';
const system = useSystem({
  environment: { FRONTEND_URL: `${FRONTEND}, ${OTHER}/`, LOG_LEVEL: 'warn' },
  cors: { allowHeaders: ['X-Season'], exposeHeaders: ['X-Total-Count'] },
});
const token = tokenFor();

const corsOf = ({ headers }) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => name.startsWith('access-control-')));
const preflight = (path, origin) =>
  system.options(path, { headers: { origin, 'access-control-request-method': 'PATCH' } });
const STRANGERS = [
  'http://localhost:5174',
  'https://localhost:5173',
  `${OTHER}.example`,
  'https://appXtechcup.test',
  'null',
];

test.each(['/api/teams/1', '/api/users/register', '/api/identity/login', '/unknown'])(
  'the gateway answers a preflight for %s by itself, without a token',
  async (path) => {
    const response = await preflight(path, OTHER);
    expect(response.status).toBe(200);
    expect(corsOf(response)).toMatchObject({
      'access-control-allow-origin': OTHER,
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
    });
    expect(response.headers['access-control-allow-headers'].split(', ')).toEqual(
      expect.arrayContaining(['Authorization', 'Content-Type', 'X-User-Id']),
    );
    expect([...system.siblings.teams.received, ...system.siblings.users.received]).toEqual([]);
  },
);

test.each(STRANGERS)('a preflight from %s is not granted, and not forwarded', async (origin) => {
  const response = await system.options('/api/teams', {
    token,
    headers: { origin, 'access-control-request-method': 'GET' },
  });
  expect(response.headers).not.toHaveProperty('access-control-allow-origin');
  expect(system.siblings.teams.received).toEqual([]);
});

test.each([
  [200, 'get', '/api/teams', { token }],
  [200, 'get', '/actuator/health', {}],
  [400, 'get', '/api/teams/a%2Fb', { token }],
  [400, 'post', '/api/identity/login', { json: {} }],
  [401, 'get', '/api/teams', {}],
  [404, 'get', '/unknown', {}],
  [413, 'post', '/api/identity/login', { body: 'x'.repeat(17_000) }],
])('the frontend can read a %i from %s %s', async (status, method, path, request) => {
  const response = await system[method](path, { ...request, headers: { origin: FRONTEND } });
  expect(response.status).toBe(status);
  expect(corsOf(response)).toEqual({
    'access-control-allow-origin': FRONTEND,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': expect.stringContaining('X-Request-Id, Retry-After'),
  });
  expect(response.headers.vary).toContain('Origin');
});

test('a sibling’s own CORS headers never reach the browser', async () => {
  system.siblings.teams.behaviour = (_, response) => {
    const own = { 'Access-Control-Allow-Origin': '*', 'Access-Control-Max-Age': '9', 'Access-Control-New': 'yes' };
    response.writeHead(200, own).end();
  };
  const from = async (origin) => corsOf(await system.get('/api/teams', { token, headers: origin && { origin } }));
  expect(await from(undefined)).toEqual({});
  expect(await from(STRANGERS[0])).toEqual({});
  expect(await from(FRONTEND)).toEqual({
    'access-control-allow-origin': FRONTEND,
    'access-control-allow-credentials': 'true',
    'access-control-expose-headers': expect.any(String),
  });
});

test('the standard caching, conditional, range and trace headers work, and `cors` adds more', async () => {
  const listed = ({ headers }, name) => headers[`access-control-${name}-headers`].split(', ');
  expect(listed(await preflight('/api/teams', FRONTEND), 'allow')).toEqual(
    expect.arrayContaining(['Cache-Control', 'If-None-Match', 'If-Match', 'Range', 'traceparent', 'X-Season']),
  );
  expect(listed(await system.get('/api/teams', { token, headers: { origin: FRONTEND } }), 'expose')).toEqual(
    expect.arrayContaining(['ETag', 'Content-Range', 'Accept-Ranges', 'X-Total-Count']),
  );
});

test('a refused origin leaves a log line, and a listed one, our own and none do not', async () => {
  const from = (origin) => system.get('/api/teams', { token, headers: origin && { origin } });
  const accepted = [await from(FRONTEND), await from(OTHER), await from(system.url), await from(undefined)];
  const refused = [await preflight('/api/teams', STRANGERS[0]), await from(STRANGERS[0])];
  const linesOf = ({ headers }) => system.log.filter((line) => line.includes(headers['x-request-id'])).map(JSON.parse);
  const warning = { level: 'warn', origin: STRANGERS[0], msg: expect.stringContaining('FRONTEND_URL') };
  await eventually(() => expect(refused.map(linesOf)).toMatchObject([[warning], [warning]]));
  expect(accepted.flatMap(linesOf)).toEqual([]);
});
