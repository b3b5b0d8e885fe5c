import { once } from 'node:events';
import { connect } from 'node:net';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../../charts/envoy/limits';
import { envoyAdmin } from '../../cli/local/envoy-admin';
import { eventually, expectError, sendRaw } from '../support/http';
import { useReplicatedSystem } from '../support/replicas';
import { ADMIN, tokenFor } from '../support/stack';
import { expectPromisesKept, FAULT_SETTINGS } from './promises';

const system = useReplicatedSystem({ replicas: 1, environment: FAULT_SETTINGS });
const statistic = async (name) => (await envoyAdmin(system.gateway.adminPort).statistics(`^${name}$`)).get(name);

const sockets = [];
const hangUp = () => sockets.splice(0).forEach((socket) => socket.destroy());
afterEach(hangUp);

/** Sends this much, and then neither writes nor reads. */
async function stallAfter(text) {
  const socket = connect(system.gateway.listen.port, '127.0.0.1').on('error', () => socket.destroy());
  sockets.push(socket);
  await once(socket, 'connect');
  socket.write(text);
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
