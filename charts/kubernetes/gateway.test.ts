import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { Agent, createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { defineRoutes, route, service } from 'techcup-gateway';
import { startChild } from '../../cli/local/child';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { eventually, send } from '../../e2e/support/http';
import { render } from './testing/render';

const news = service({ name: 'news', port: 80 });
const newsRoutes = (count, options) =>
  defineRoutes(
    Array.from({ length: count }, (_, n) =>
      route({ id: `news-${n}`, path: `/news/${n}`, public: true, to: news, ...options }),
    ),
  );

const cleanUps = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** Runs the gateway's container as the manifests describe it, but on free loopback ports. */
async function runContainer({ routes, upstream, env = { INTERNAL_SECRET: 'an internal secret' } }) {
  const server = createServer(upstream);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { envoyConfig, pods } = render(
    { siblings: { news: { url: `http://127.0.0.1:${server.address().port}` } } },
    routes,
  );
  const ports = { 8080: await freePort(), 9090: await freePort(), 9901: await freePort() };
  const config = envoyConfig
    .replaceAll('0.0.0.0', '127.0.0.1')
    .replace(/(port_value"?: ?)(8080|9090|9901)\b/g, (_, key, port) => key + ports[port])
    .replace(/\w[\w-]*\.techcup\.svc\.cluster\.local\./g, '127.0.0.1');

  const [{ command, args, lifecycle }] = pods.gateway.containers;
  const folder = mkdtempSync(join(tmpdir(), 'techcup-pod-'));
  const localArgs = args.map((arg) => arg.replace('/etc/envoy', folder));
  writeFileSync(localArgs[1], config);
  symlinkSync(await provideEnvoy(process.env), join(folder, 'envoy'));
  const envoy = startChild({
    name: 'Envoy',
    command: command[0],
    args: [...command.slice(1), ...localArgs],
    env: { ...env, PATH: `${folder}:${process.env.PATH}` },
  });
  cleanUps.push(async () => {
    await envoy.stop();
    server.close();
    rmSync(folder, { recursive: true });
  });

  const get = (port, path, request) => send(`http://127.0.0.1:${ports[port]}`, { path, ...request });
  const [shell, ...hook] = lifecycle.preStop.exec.command;
  return {
    envoy,
    get: (path, request) => get(8080, path, request),
    readiness: (status) => eventually(async () => expect((await get(9090, '/readyz')).status).toBe(status)),
    preStop: () => promisify(execFile)(shell, [...hook.slice(0, -2), ports[9901], 0]),
  };
}

test('a stopping gateway closes connections after their answer, and waits for the request under way', async () => {
  const waiting = [];
  const upstream = (request, response) => (request.url === '/news/0' ? waiting.push(response) : response.end());
  const pod = await runContainer({ routes: newsRoutes(2), upstream });
  await pod.readiness(200);
  const slow = pod.get('/news/0');
  await eventually(() => expect(waiting).toHaveLength(1));

  const stopped = pod.preStop().then(() => pod.envoy.stop());
  await pod.readiness(503);
  for (let n = 0; n < 20; n += 1) {
    const late = await pod.get('/news/1', { agent: new Agent({ keepAlive: true }) });
    expect(late).toMatchObject({ status: 200, headers: { connection: 'close' } });
  }
  waiting[0].end('done');
  expect(await slow).toMatchObject({ status: 200, text: 'done' });
  await stopped;
});

test.each([
  ['one ConfigMap', 1],
  ['several ConfigMaps', 300],
])('text that YAML could misread reaches the upstream unchanged, from %s', async (_, count) => {
  const values = [
    'no',
    'on',
    'y',
    '0123',
    '1e3',
    '0x1f',
    '1_000',
    '~',
    'null',
    'a: b #c',
    '*a',
    ',{"name":',
    '$(HOME)',
  ];
  const requestHeaders = Object.fromEntries(values.map((value, n) => [`x-text-${n}`, value]));
  const upstream = (request, response) => response.end(JSON.stringify(request.headers));
  const pod = await runContainer({ routes: newsRoutes(count, { requestHeaders }), upstream });
  await pod.readiness(200);
  expect(JSON.parse((await pod.get(`/news/${count - 1}`)).text)).toMatchObject(requestHeaders);
});

test.each([{}, { INTERNAL_SECRET: '' }])('Envoy does not start with the environment %j', async (env) => {
  const { envoy } = await runContainer({ routes: newsRoutes(1), env });
  expect(await envoy.exited).not.toBe(0);
  expect(envoy.tail()).toContain('INTERNAL_SECRET');
});

test('a route change gives the ConfigMap a new name, and touches no other pod', () => {
  const [before, after] = [render({}, newsRoutes(1)), render({}, newsRoutes(2))];
  const mounted = ({ pods }) => pods.gateway.volumes[0].configMap.name;
  expect(mounted(after)).not.toBe(mounted(before));
  expect(after.one('ConfigMap', mounted(after)).immutable).toBe(true);
  expect({ ...after.pods, gateway: null }).toEqual({ ...before.pods, gateway: null });
});

test('with 1,000 routes, every resource fits the annotation in which kubectl apply keeps it', () => {
  const { all, pods } = render({}, newsRoutes(1000, { responseHeaders: { link: '<&>'.repeat(50) } }));
  const asGoWritesIt = (resource) => JSON.stringify(resource).replace(/[<>&]/g, '\\u003c');
  expect(Math.max(...all.map((resource) => Buffer.byteLength(asGoWritesIt(resource))))).toBeLessThan(256 * 1024);
  expect(pods.gateway.initContainers[0].securityContext.capabilities).toEqual({ drop: ['ALL'] });
});
