import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../charts/envoy/limits';
import { startEnvoy } from '../../cli/local/envoy';
import { envoyAdmin } from '../../cli/local/envoy-admin';
import { provideEnvoy } from '../../cli/local/envoy-binary';
import { freePort } from '../../cli/local/ports';
import { eventually, expectError, send, sendRaw } from '../support/http';
import { useReplicatedSystem } from '../support/replicas';
import { ADMIN, tokenFor } from '../support/stack';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';

const system = useReplicatedSystem({ replicas: 1, environment: FAULT_SETTINGS });
const statistic = async (name) => (await envoyAdmin(system.gateway.adminPort).statistics(`^${name}$`)).get(name);

const sockets = [];
const hangUp = () => sockets.splice(0).forEach((socket) => socket.destroy());
afterEach(hangUp);

/** Sends this much, and then neither writes nor reads. */
async function stallAfter(text, port = system.gateway.listen.port) {
  const socket = connect(port, '127.0.0.1').on('error', () => socket.destroy());
  sockets.push(socket);
  await once(socket, 'connect');
  socket.write(text);
  return socket;
}

const UNDISTURBED = { sibling: ['200'], me: ['200'], refresh: ['200'], write: ['201', '204'] };
const HALF_THE_HEADERS = 'POST /api/identity/login HTTP/1.1\r\nhost: a\r\n';
const HALF_THE_BODY = `${HALF_THE_HEADERS}content-type: application/json\r\ncontent-length: 100\r\n\r\n{"email":`;

test.each([
  ['headers', HALF_THE_HEADERS],
  ['login’s body', HALF_THE_BODY],
])('clients stuck in their %s, more than identity has connections, hold nobody up', async (_, text) => {
  const crowd = LIMITS.upstreamConnections + 100;
  const outcomes = await expectPromisesKept(system, async ({ traffic }) => {
    for (let n = 0; n < crowd; n++) await stallAfter(text);
    await eventually(async () => expect(await statistic('http.gateway.downstream_rq_active')).toBeGreaterThan(crowd));
    await traffic.nextRound();
    hangUp();
  });
  expect(outcomes).toMatchObject(UNDISTURBED);
});

test('a client that never finishes its headers gets 408, and is hung up on', async () => {
  expectError(await sendRaw(system.url, HALF_THE_HEADERS), 'request_timeout');
});

test('a login that trickles in is answered', async () => {
  async function* trickle() {
    for (const piece of JSON.stringify(ADMIN).match(/.{1,8}/g)) yield await sleep(20, piece);
  }
  const request = { body: Readable.from(trickle()), headers: { 'content-type': 'application/json' } };
  expect((await system.post('/api/identity/login', request)).status).toBe(200);
});

test('a client that does not read slows the sibling down, and does not fill the gateway’s memory', async () => {
  const megabyte = Buffer.alloc(1024 * 1024);
  let sent = 0;
  function* download() {
    for (; sent < 1024; sent++) yield megabyte;
  }
  system.siblings.teams.behaviour = (_, response) => Readable.from(download()).pipe(response);
  const outcomes = await expectPromisesKept(system, async () => {
    await stallAfter(`GET /api/teams HTTP/1.1\r\nhost: a\r\nauthorization: Bearer ${tokenFor()}\r\n\r\n`);
    await eventually(async () => {
      expect(await statistic('cluster.teams.upstream_flow_control_paused_reading_total')).toBeGreaterThan(0);
    });
  });
  expect(outcomes).toMatchObject(UNDISTURBED);
  // The kernel's buffers take some megabytes.
  expect(sent).toBeLessThan(100);
});

test('a gateway that is short of memory hangs up on stuck clients long before their time is up, and serves on', async () => {
  const free = async () => ({ host: '127.0.0.1', port: await freePort() });
  const [listen, operations, admin] = [await free(), await free(), await free()];
  const gateway = { ...system.gateway, listen, operations, adminPort: admin.port, memoryBytes: 128 * 1024 * 1024 };
  const small = await startEnvoy({ binary: await provideEnvoy(process.env), gateway, internalSecret: 'secret' });
  try {
    const padded = HALF_THE_BODY.replace('host: a', `host: a\r\nx-padding: ${'x'.repeat(30_000)}`);
    let heard = '';
    (await stallAfter(padded, listen.port)).on('data', (chunk) => (heard += chunk));
    for (let n = 0; n < 1_500; n++) await stallAfter(padded, listen.port);
    await eventually(() => expect(heard).toContain('request_timeout'), LIMITS.streamIdleMs / 2);
    expect((await send(`http://127.0.0.1:${operations.port}`, { path: '/readyz' })).status).toBe(200);
    expect((await send(`http://127.0.0.1:${listen.port}`, { path: '/api/teams', token: tokenFor() })).status).toBe(200);
  } finally {
    hangUp();
    await small.stop();
  }
});
