import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { eventually, send } from '../support/http';
import { register, tlsAgent } from './support/client';
import { allSettled, apply, kubectl } from './support/kubectl';
import { server } from './support/neighbours';
import { deploy, FRONTEND } from './support/project';
import { currentRun } from './support/run';

const { ingress, gateway } = currentRun();
const { host } = ingress;
const streamPaths = ['/live'];

/** Longer than the 15 s after which controllers give up on an answer. */
const SILENCE_MS = 18_000;

/** Runs in the pod, whose image has no WebSocket library. Any frame is answered with a goal. */
function liveScores(silenceMs) {
  const [http, crypto] = ['http', 'crypto'].map(process.getBuiltinModule);
  const events = http.createServer((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write('data: kick-off\n\n');
    setTimeout(() => response.end('data: goal\n\n'), silenceMs);
  });
  events.listen(8080).on('upgrade', ({ headers }, socket) => {
    const key = `${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
    socket.write(
      'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Protocol: scores\r\n' +
        `Sec-WebSocket-Accept: ${crypto.hash('sha1', key, 'base64')}\r\n\r\n`,
    );
    socket.on('data', () => socket.write('\x81\x04goal', 'latin1')).on('error', () => {});
  });
}

async function afterSilenceOnWebSocket({ url, agent }, token) {
  const socket = await eventually(async () => {
    const opening = new WebSocket(`${url}/live`, ['scores', `bearer.${token}`], {
      agent,
      origin: FRONTEND,
      headers: { host },
    });
    await once(opening, 'open');
    return opening;
  });
  const outcome = Promise.race([once(socket, 'message'), once(socket, 'close')]);
  await sleep(SILENCE_MS);
  socket.send('score?');
  return outcome.then(([message]) => String(message)).finally(() => socket.terminate());
}

async function expectStreamsToOutliveSilence(entrance, token) {
  const [message, events] = await Promise.all([
    afterSilenceOnWebSocket(entrance, token),
    send(entrance.url, { path: '/live', headers: { host }, token, agent: entrance.agent }),
  ]);
  expect(message).toBe('goal');
  expect(events.text).toBe('data: kick-off\n\ndata: goal\n\n');
}

beforeAll(async () => {
  await apply(server('live', 8080, { command: ['node', '--eval', `(${liveScores})(${SILENCE_MS})`] }));
  await deploy({ streamPaths });
  await kubectl(['wait', 'pod/live', '--for=condition=Ready', '--timeout=2m']);
  await allSettled();
});

afterAll(async () => {
  await kubectl([
    'delete',
    'pod/live',
    'service/live',
    ...(gateway ? ['httproute/gateway'] : []),
    '--ignore-not-found',
  ]);
  await deploy();
  await allSettled();
});

test('a WebSocket and an event stream pass through the Ingress, and outlive a silence', async () => {
  const { token } = await register();
  await expectStreamsToOutliveSilence({ url: ingress.url, agent: tlsAgent() }, token);
});

(gateway ? describe : describe.skip)('with a Gateway', () => {
  test('a login and both streams pass through an HTTPRoute', async () => {
    const { email, password } = await register();
    const settings = { streamPaths, gatewayApi: { parentRefs: [gateway.parentRef], hostnames: [host] } };
    await deploy(settings);
    await kubectl(['delete', 'ingress/gateway']);

    const token = await eventually(async () => {
      const request = { method: 'POST', path: '/api/auth/login', headers: { host }, json: { email, password } };
      const { status, body } = await send(gateway.url, request);
      expect(status).toBe(200);
      return body.accessToken;
    });
    await expectStreamsToOutliveSilence(gateway, token);
    expect(await deploy(settings)).toMatch(/^httproute\S+ unchanged$/m);
  });
});
