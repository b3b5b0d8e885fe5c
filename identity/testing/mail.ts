import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { until, useIdentity } from './replica';

export const PUBLIC_URL = 'https://cup.example.edu';
export const DATA_KEY = 'a data key for tests, of 32 bytes or more';

export const tokenOf = (link) => /[?&]token=([\w-]+)/.exec(link)?.[1];

/** A real SMTP server on loopback. A test sets `refusal` to an SMTP status, to have recipients refused with it. */
export async function startMailServer({ port = 0, ...options } = {}) {
  const state = { mails: [], refusal: undefined };
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    logger: false,
    onRcptTo: (_address, _session, done) =>
      done(state.refusal && Object.assign(new Error('No'), { responseCode: state.refusal })),
    async onData(stream, { envelope, secure, user }, done) {
      const mail = await simpleParser(stream);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      state.mails.push({ ...mail, recipients, secure, user, token: tokenOf(mail.text) });
      done();
    },
    ...options,
  }).on('error', () => undefined);
  await once(server.listen(port, '127.0.0.1'), 'listening');
  port = server.server.address().port;
  const to = (email, subject = /./) =>
    state.mails.filter((mail) => mail.recipients.includes(email) && subject.test(mail.subject));
  return Object.assign(state, {
    port,
    to,
    environment: { SMTP_URL: `smtp://127.0.0.1:${port}`, MAIL_FROM: 'TechCup <cup@example.edu>', PUBLIC_URL },
    /** Waits for a mail that no earlier call has given. */
    async next(email, subject) {
      const find = () => to(email, subject).find((mail) => !mail.taken);
      await until(find);
      return Object.assign(find(), { taken: true });
    },
    close: () => new Promise((resolve) => server.close(resolve)),
  });
}

/** As `useIdentity`, with a mail server and a DATA_KEY. `another` starts one more such replica. */
export function useIdentityWithMail(overrides = {}) {
  const [inbox, settings] = [{}, {}];
  beforeAll(async () => {
    Object.setPrototypeOf(inbox, await startMailServer());
    Object.assign(settings, inbox.environment, { DATA_KEY }, overrides);
  });
  const { world, identity } = useIdentity(settings);
  afterAll(() => inbox.close());
  world.allSent = () => until(async () => (await world.sql('SELECT FROM outbox')).length === 0);
  return { world, identity, inbox, another: (more = {}) => world.start({ ...settings, ...more }) };
}

/** As `useIdentityWithMail`, with a `second` replica. */
export function useReplicasWithMail(overrides = {}) {
  const [parts, second] = [useIdentityWithMail(overrides), {}];
  beforeAll(async () => {
    Object.assign(second, await parts.another());
  });
  return { ...parts, second };
}
