import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { standIn } from '../../cli/stand-in/stand-in';
import { expectError } from '../support/http';
import { registrationForm } from '../support/people';
import { tokenFor, useSystem } from '../support/stack';

const folder = mkdtempSync(join(tmpdir(), 'techcup-test-'));

function certificateFor(name) {
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key.pem -out cert.pem'.split(' ');
  const subject = ['-subj', `/CN=${name}`, '-addext', `subjectAltName=DNS:${name}`];
  execFileSync('openssl', [...request, ...subject], { cwd: folder, stdio: 'pipe' });
  return { key: readFileSync(join(folder, 'key.pem')), cert: readFileSync(join(folder, 'cert.pem')) };
}

const [good, misnamed, untrusted] = ['localhost', 'other.test', 'localhost'].map(certificateFor);
const received = [];
const users = standIn('users');
const server = createServer((request, response) => {
  received.push({ sni: request.socket.servername, host: request.headers.host });
  // Each request then makes a handshake of its own.
  response.setHeader('connection', 'close');
  users(request, response);
});

const system = useSystem(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const NODE_EXTRA_CA_CERTS = join(folder, 'trusted.pem');
  writeFileSync(NODE_EXTRA_CA_CERTS, Buffer.concat([good.cert, misnamed.cert]));
  return { environment: { NODE_EXTRA_CA_CERTS, USERS_SERVICE_URL: `https://localhost:${server.address().port}` } };
});
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

async function callWith(certificate) {
  server.setSecureContext(certificate);
  received.length = 0;
  return {
    routed: await system.get('/api/users/7', { token: tokenFor() }),
    registration: await system.post('/api/identity/register', { json: registrationForm() }),
  };
}

test('Envoy and identity reach an https sibling under its own name, in SNI and in Host', async () => {
  expect(await callWith(good)).toMatchObject({ routed: { status: 200 }, registration: { status: 201 } });
  for (const request of received) {
    expect(request).toEqual({ sni: 'localhost', host: `localhost:${server.address().port}` });
  }
});

test('an https sibling is told the host that the client used', async () => {
  server.setSecureContext(good);
  const arrival = once(server, 'request');
  await system.get('/api/users/7', { token: tokenFor() });
  expect((await arrival)[0].headers['x-forwarded-host']).toBe(new URL(system.url).host);
});

test.each([
  ['is for another name', misnamed],
  ['nobody vouches for', untrusted],
])('a server whose certificate %s is sent nothing', async (_, certificate) => {
  const { routed, registration } = await callWith(certificate);
  expectError(routed, 'service_unavailable');
  expectError(registration, 'service_unavailable');
  expect(received).toEqual([]);
});
