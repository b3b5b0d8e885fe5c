import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../cli/local/ports';
import { runTechcup } from '../../cli/operate/testing/command';
import { selfSigned } from '../cluster/support/certificate';
import { expectError } from '../support/http';
import { logIn, register } from '../support/people';
import { ADMIN, useSystem } from '../support/stack';

const HOST = 'api.uni.edu.co';
const FRONTEND = 'https://copa.uni.edu.co';
const SOUND = { FRONTEND_URL: FRONTEND, COOKIE_SECURE: 'true', PUBLIC_URL: `https://${HOST}`, BCRYPT_COST: '4' };

const cwd = mkdtempSync(join(tmpdir(), 'techcup-doctor-'));
afterAll(() => rmSync(cwd, { recursive: true }));

/** Runs doctor through an Ingress of ours, which ends TLS and appends to X-Forwarded-For. `answer` edits its headers. */
async function doctor(system, { admin = ADMIN, args = [], certificate = selfSigned(HOST), forward, answer } = {}) {
  const paths = [];
  const ingress = createServer(certificate, (incoming, outgoing) => {
    const { method, url: path, headers, socket } = incoming;
    paths.push(path);
    const callers = [headers['x-forwarded-for'] ?? [], socket.remoteAddress].flat();
    const added = { 'x-forwarded-for': (forward?.(callers) ?? callers).join(), 'x-forwarded-proto': 'https' };
    const onward = request(system.url, { method, path, headers: { ...headers, ...added } }, (response) => {
      response.pipe(outgoing.writeHead(response.statusCode, { ...response.headers, ...answer?.(headers) }));
    });
    incoming.pipe(onward);
  });
  await once(ingress.listen(0, '127.0.0.1'), 'listening');
  writeFileSync(join(cwd, 'ca.pem'), certificate.cert);
  const way = ['--connect-to', `127.0.0.1:${ingress.address().port}`, '--ca', 'ca.pem'];
  const login = admin ? ['--email', admin.email] : [];
  const run = await runTechcup(['doctor', `https://${HOST}`, '--json', ...way, ...login, ...args], {
    cwd,
    input: admin?.password,
  });
  ingress.close().closeAllConnections();

  const { results } = JSON.parse(run.stdout);
  const having = (outcome) => results.filter((result) => result.outcome === outcome);
  const findings = having('finding').map(({ check, message, fix }) => `${check}: ${message} ${fix}`);
  expect(run.status).toBe(findings.length > 0 ? 1 : 0);
  expect(run.output).not.toContain(ADMIN.password);
  return { ...run, findings, skipped: having('skipped').map(({ check }) => check), paths };
}

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('a sound deployment', () => {
  const system = useSystem({ environment: SOUND, trustedProxyHops: 1 });

  test("has no finding, and the admin's own session goes on alone", async () => {
    const { token } = await logIn(system, ADMIN);
    expect(await doctor(system)).toMatchObject({ findings: [], skipped: [] });
    expect((await system.get('/api/identity/sessions', { token })).body).toMatchObject([{ current: true }]);
  });

  test('tells nobody but an admin about the inside', async () => {
    const anonymous = await doctor(system, { admin: null, args: ['--origin', FRONTEND] });
    expect(anonymous).toMatchObject({ findings: [], skipped: ['cookie', 'address', 'siblings', 'mail', 'clock'] });
    expectError(await system.get('/api/identity/diagnostics'), 'missing_token');
    const player = await register(system);
    expect((await doctor(system, { admin: player })).findings).toEqual(matching(/^login: .* 403.*ADMIN/));
  });

  test('gets no password under a certificate for another name', async () => {
    const { findings, paths } = await doctor(system, { certificate: selfSigned('other.uni.edu.co') });
    expect(findings).toEqual(matching(/^tls: .*ALTNAME.*ingress\.tlsSecret/));
    expect(paths).not.toContain('/api/identity/login');
  });

  test('gets no password over plain HTTP', async () => {
    const args = ['doctor', `http://${HOST}`, '--connect-to', new URL(system.url).host, '--email', ADMIN.email];
    const { output } = await runTechcup(args, { input: ADMIN.password });
    expect(output).toMatch(/^FINDING +tls .*unencrypted/m);
    expect(output).toMatch(/^skipped +cookie .*no password is sent/m);
  });

  const reflect = ({ origin }) => origin && { 'access-control-allow-origin': origin };
  test.each([
    ['a certificate that is about to expire', { certificate: selfSigned(HOST, 3) }, /^tls: .*expires.*Renew/],
    ['a frontend that is not listed', { args: ['--origin', 'https://new.uni.edu.co'] }, /^cors: .*new\.uni.*`origins`/],
    ['the same, with no login', { admin: null, args: ['--origin', 'https://new.uni.edu.co'] }, /^cors: .*`origins`/],
    ['an Ingress that lets any site in', { answer: reflect }, /^cors: Any site/],
    ['one more proxy', { forward: (callers) => [...callers, '198.51.100.7'] }, /^address: .*198\.51\.100\.7.*Hops: 2/],
    ['an Ingress that loses the address', { forward: () => ['10.42.0.1'] }, /^address: .*keep the address/],
    [
      'a clock that is a minute ahead',
      { answer: () => ({ date: new Date(Date.now() + 60_000).toUTCString() }) },
      /^clock: .*ahead/,
    ],
    ['a wrong password', { admin: { ...ADMIN, password: 'a wrong guess' } }, /^login: .* 401/],
  ])('with %s has that one finding', async (_, fault, finding) => {
    expect((await doctor(system, fault)).findings).toEqual(matching(finding));
  });

  test('with a sibling that refuses the internal secret has that one finding', async () => {
    system.siblings.users.behaviour = (_, response) => response.writeHead(403).end();
    expect((await doctor(system)).findings).toEqual(matching(/^siblings: Identity cannot use users.*403/));
  });
});

describe('a deployment with five faults', () => {
  const system = useSystem(async () => ({
    trustedProxyHops: 2,
    environment: {
      ...SOUND,
      FRONTEND_URL: `${FRONTEND},https://copa.vercel.app`,
      COOKIE_SECURE: 'false',
      SMTP_URL: `smtp://mailer:a-mail-password@127.0.0.1:${await freePort()}`,
      MAIL_FROM: 'no-reply@uni.edu.co',
      COMPETITION_SERVICE_URL: `http://127.0.0.1:${await freePort()}`,
    },
  }));

  test('has each of them found, with what to change', async () => {
    const { findings, output } = await doctor(system);
    expect(findings).toEqual(
      matching(
        /^cookie: .*not Secure.*cookieSecure/,
        /^cookie: https:\/\/copa\.vercel\.app .*cookieSameSite/,
        /^address: .*make its address up.*Hops: 1/,
        /^siblings: .*siblings\.competition/,
        /^mail: .*ECONNREFUSED.*SMTP_URL/,
      ),
    );
    expect(output).not.toContain('a-mail-password');
  });
});

test('an address where nothing answers is a finding, in plain words', async () => {
  const { status, output } = await runTechcup(['doctor', `http://127.0.0.1:${await freePort()}`]);
  expect({ status, output }).toEqual({
    status: 1,
    output: expect.stringMatching(/^FINDING +gateway .*ECONNREFUSED.*\n +→ Check/),
  });
});
