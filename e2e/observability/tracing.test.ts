import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { eventually } from '../support/http';
import { CHEAP_ACCOUNTS, logIn, register, tryLogIn } from '../support/people';
import { INTERNAL_SECRET, useSystem } from '../support/stack';
import { startReceiver } from './receiver';

let receiver;
const system = useSystem(async () => {
  receiver = await startReceiver();
  return { environment: { ...CHEAP_ACCOUNTS, OTEL_EXPORTER_OTLP_ENDPOINT: receiver.url } };
});
afterAll(() => receiver.stop());

/** Each span of a response's trace, as the way to it from the root. */
function traceOf(response) {
  const spans = receiver.spans();
  const root = spans.find(({ attributes }) => attributes['guid:x-request-id'] === response.headers['x-request-id']);
  const below = (span, way) => [
    way,
    ...spans
      .filter(({ parentId }) => parentId === span.id)
      .flatMap((child) => below(child, `${way} > ${child.service}: ${child.name}`)),
  ];
  return below(root, root.service);
}

const expectInTrace = (response, ...ways) =>
  eventually(() =>
    expect(traceOf(response)).toEqual(expect.arrayContaining(ways.map((way) => expect.stringMatching(way)))),
  );

test('one trace holds the gateway, ext-authz, identity and its statements', async () => {
  const { token } = await register(system);
  await expectInTrace(
    await system.get('/api/identity/me', { token }),
    /^gateway > gateway: .* > ext-authz: check$/,
    /^gateway > identity: me > identity: SELECT users$/,
  );
});

test('a sibling is told of the trace, by the gateway and by identity', async () => {
  const { token } = await register(system);
  await system.get('/api/teams', { token });
  const parentAt = (sibling) => {
    const [, , id] = system.siblings[sibling].last().headers.traceparent[0].split('-');
    return receiver.spans().find((span) => span.id === id);
  };
  await eventually(() => {
    expect(parentAt('users')).toMatchObject({ service: 'identity', name: expect.stringMatching(/^(GET|POST) users$/) });
    expect(parentAt('teams')).toMatchObject({ service: 'gateway', name: 'GET teams-service' });
  });
});

test('a sibling that fails is shown by the kind of failure', async () => {
  system.siblings.users.behaviour = ({ socket }) => socket.destroy();
  await expect(register(system)).rejects.toThrow('accessToken');
  await eventually(() =>
    expect(receiver.spans().map(({ attributes }) => attributes)).toContainEqual({
      'peer.service': 'users',
      'error.type': expect.any(String),
    }),
  );
});

test('no span holds a token, a password, a query, a path or a value of a statement', async () => {
  const ana = await logIn(system, await register(system));
  await tryLogIn(system, { ...ana, password: 'a mistyped password' });
  const headers = { referer: 'http://localhost/?token=in-the-referer' };
  const responses = [
    await system.post('/api/identity/refresh', { cookie: ana.cookie }),
    await system.get('/identity/reset?token=in-the-query', { headers }),
    await system.get(`/api/athletic-profiles/${ana.email}?q=in-the-query`, { token: ana.token }),
    await system.get('/api/teams?q=in-the-query', { token: `${ana.token}x` }),
    await system.get('/nowhere?q=in-the-query'),
    await system.get('/api/identity/me?q=in-the-query', { token: ana.token }),
  ];
  for (const response of responses) await expectInTrace(response, /^gateway$/);
  await expectInTrace(responses.at(-1), /identity: SELECT users$/);

  const secrets = [
    ana.token.split('.')[2],
    ana.cookie,
    ana.password,
    'mistyped',
    ana.email,
    'in-the-',
    INTERNAL_SECRET,
  ];
  expect(secrets.filter((secret) => receiver.everything().includes(secret))).toEqual([]);
});

test('without its receiver the system serves as before', async () => {
  await receiver.stop();
  const { token } = await register(system);
  expect((await system.get('/api/identity/me', { token })).status).toBe(200);
});

test.each([
  [undefined, false],
  ['http://127.0.0.1:1', true],
])('with the endpoint %p, that the SDK is loaded is %p', (endpoint, loaded) => {
  const script = `
    require('./identity/tracing');
    require('./common/tracing').startTracing('identity', ${JSON.stringify(endpoint)})
      .then(() => console.log(Object.keys(require.cache).some((file) => file.includes('@opentelemetry/sdk'))))`;
  const output = execFileSync(process.execPath, ['-e', script], { cwd: join(__dirname, '../../dist') });
  expect(JSON.parse(output)).toBe(loaded);
});
