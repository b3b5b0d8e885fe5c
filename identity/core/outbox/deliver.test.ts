import { once } from 'node:events';
import { createServer } from 'node:net';
import express from 'express';
import { freePort } from '../../../cli/local/ports';
import { createMailer } from '../../platform/mail/mailer';
import { atOnce } from '../../testing/client';
import { PUBLIC_URL, startMailServer } from '../../testing/mail';
import { startProcess } from '../../testing/process';
import { createWorld, until } from '../../testing/replica';

let world;
let servers;
beforeEach(async () => ([world, servers] = [await createWorld(), []]));
afterEach(async () => {
  await world.close();
  for (const server of servers) await server.close();
});

const mailServer = async (options = {}) => servers[servers.push(await startMailServer(options)) - 1];
const outbox = () => world.sql('SELECT * FROM outbox');
const addPeople = (emails) =>
  world.sql("INSERT INTO users (email, password, role, status) SELECT unnest($1::text[]), 'x', 'PLAYER', 'ACTIVE'", [
    emails,
  ]);

test('with the mail server silent, 100 resets are asked for and identity is killed; then everyone gets a link that works', async () => {
  const sockets = [];
  const silent = createServer((socket) => sockets.push(socket.on('error', () => undefined))).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const mail = { SMTP_URL: `smtp://127.0.0.1:${silent.address().port}`, MAIL_FROM: 'cup@example.edu', PUBLIC_URL };
  const doomed = await startProcess({ ...world.environment, ...mail });
  const emails = Array.from({ length: 100 }, (_, index) => `p${index}@example.edu`);
  try {
    await addPeople(emails);
    for (const email of emails) await doomed.forgot({ email }).expect(202);
    await until(() => sockets.length > 0);
  } finally {
    doomed.signal('SIGKILL');
    await doomed.exited;
    silent.close();
  }

  const inbox = await mailServer();
  world.clock.advance(Date.now() + 60_000 - world.clock.now());
  const [identity] = await atOnce(2, () => world.start(inbox.environment));
  await until(async () => (await outbox()).length === 0);
  expect(inbox.mails.flatMap(({ recipients }) => recipients).sort()).toEqual(emails.sort());
  for (const { token } of [...inbox.mails]) await identity.reset(token, 'a brand new password').expect(204);
}, 180_000);

test.each([
  ['is down', async () => undefined],
  ['answers 451', async (port) => Object.assign(await startMailServer({ port }), { refusal: 451 })],
])('while the server %s, the mail waits and its age shows', async (_, startFaulty) => {
  const port = await freePort();
  const faulty = await startFaulty(port);
  const identity = await world.start({
    SMTP_URL: `smtp://127.0.0.1:${port}`,
    MAIL_FROM: 'cup@example.edu',
    PUBLIC_URL,
  });
  const { email } = await identity.newPerson();
  await until(() => identity.logs.some(({ event }) => event === 'mail_postponed'));
  world.clock.advance(600_000);
  await until(async () => (await identity.metrics()).includes('techcup_mail_oldest_age_seconds 600'));

  await faulty?.close();
  const inbox = await mailServer({ port });
  world.clock.advance(600_000);
  await inbox.next(email);
  await until(async () => (await identity.metrics()).includes('techcup_mail_oldest_age_seconds 0'));
  expect(await identity.metrics()).toContain('techcup_mails_total{outcome="sent"} 1');
});

test('a recipient who is refused for good is given up', async () => {
  const inbox = Object.assign(await mailServer(), { refusal: 550 });
  const identity = await world.start(inbox.environment);
  await identity.newPerson();
  await until(async () => (await outbox()).length === 0);
  expect(await identity.metrics()).toContain('techcup_mails_total{outcome="lost"} 1');
});

test.each(['a@x.co,b@evil.example', 'a@x.co\r\nBcc: b@evil.example'])(
  'the old address %j gets no link',
  async (email) => {
    const inbox = await mailServer();
    const identity = await world.start(inbox.environment);
    await addPeople([email]);
    await identity.forgot({ email }).expect(202);
    await world.sql(
      "INSERT INTO outbox (kind, email, language, created_at, send_after) VALUES ('reset', $1, 'en', now(), 'epoch')",
      [email],
    );
    await until(async () => (await outbox()).length === 0);
    expect(inbox.mails).toEqual([]);
  },
);

describe('the connection', () => {
  const MAIL = { to: 'ana@example.edu', subject: 'Hola', text: 'Hola', html: '<p>Hola</p>' };
  const mailerFor = (SMTP_URL, more = {}) =>
    createMailer({ SMTP_URL, MAIL_FROM: 'TechCup <cup@example.edu>', ...more });

  test('logs in with a password, after STARTTLS', async () => {
    const onAuth = ({ username, password }, _session, done) => done(null, { user: `${username} ${password}` });
    const inbox = await mailServer({ authOptional: false, onAuth });
    await mailerFor(`smtp://cup%40example.edu:p%2Fñ@127.0.0.1:${inbox.port}`).send(MAIL);
    expect(inbox.mails).toMatchObject([{ secure: true, user: 'cup@example.edu p/ñ' }]);
  });

  // The same server, by a spelling of its address that does not count as loopback.
  const remote = ({ port }, scheme = 'smtp') => `${scheme}://[::ffff:127.0.0.1]:${port}`;

  test('is refused without TLS away from loopback, unless that is turned off by name', async () => {
    const inbox = await mailServer({ disabledCommands: ['STARTTLS'] });
    await expect(mailerFor(remote(inbox)).send(MAIL)).rejects.toThrow('STARTTLS');
    await mailerFor(`${remote(inbox)}?tls=off`).send(MAIL);
    expect(inbox.mails).toMatchObject([{ secure: false }]);
  });

  test.each(['smtp', 'smtps'])('by %s is refused with a certificate that nobody vouches for', async (scheme) => {
    const inbox = await mailServer({ secure: scheme === 'smtps' });
    await expect(mailerFor(remote(inbox, scheme)).send(MAIL)).rejects.toThrow('certificate');
  });

  test('logs in with XOAUTH2, by a token that it buys with client credentials and keeps', async () => {
    const asked = [];
    const provider = express()
      .use(express.urlencoded(), ({ body }, response) =>
        response.json({ access_token: `token-${asked.push(body)}`, expires_in: 3599 }),
      )
      .listen(0, '127.0.0.1');
    await once(provider, 'listening');
    servers.push(provider);
    const onAuth = ({ username, accessToken }, _session, done) => done(null, { user: `${username} ${accessToken}` });
    const inbox = await mailServer({ authOptional: false, authMethods: ['XOAUTH2'], onAuth });
    const mailer = mailerFor(inbox.environment.SMTP_URL, {
      SMTP_OAUTH_TOKEN_URL: `http://127.0.0.1:${provider.address().port}/token`,
      SMTP_OAUTH_CLIENT_ID: 'app',
      SMTP_OAUTH_CLIENT_SECRET: 's&cret',
    });
    await mailer.send(MAIL);
    await mailer.send(MAIL);
    expect(inbox.mails.map(({ user }) => user)).toEqual(['cup@example.edu token-1', 'cup@example.edu token-1']);
    expect(asked).toMatchObject([{ grant_type: 'client_credentials', client_id: 'app', client_secret: 's&cret' }]);
  });
});
