import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { simpleParser } from 'mailparser';
import { SMTPServer, type SMTPServerDataStream, type SMTPServerSession } from 'smtp-server';
import { inboxPages } from './pages/inbox';
import { servePages } from './pages/serve';
import { LOOPBACK } from './ports';
import type { Mail } from './received-mail';

export interface Inbox {
  smtpUrl: string;
  /** Of its page. */
  url: string;
  /** The oldest first. They last as long as the stack runs. */
  mails: Mail[];
  stop(): Promise<void>;
}

const MOST_KEPT = 1_000;

/** A real SMTP server that delivers nothing, and shows what it gets on a page. */
export async function startInbox(): Promise<Inbox> {
  const mails: Mail[] = [];
  let count = 0;
  const smtp = new SMTPServer({
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData(stream, session, done) {
      read(stream, session).then((mail) => {
        if (mails.push({ id: ++count, ...mail }) > MOST_KEPT) mails.shift();
        done();
      }, done);
    },
  });
  // A client that is cut off in the middle of a mail sends it again.
  smtp.on('error', () => undefined);
  await once(smtp.listen(0, LOOPBACK), 'listening');
  const pages = await servePages(inboxPages(mails));

  return {
    smtpUrl: `smtp://${LOOPBACK}:${(smtp.server.address() as AddressInfo).port}`,
    url: `http://localhost:${pages.port}`,
    mails,
    async stop() {
      await Promise.all([pages.stop(), new Promise<void>((resolve) => smtp.close(resolve))]);
    },
  };
}

async function read(stream: SMTPServerDataStream, { envelope }: SMTPServerSession): Promise<Omit<Mail, 'id'>> {
  const { from, subject = '', text = '', html } = await simpleParser(stream, { skipTextToHtml: true });
  return {
    receivedAt: new Date(),
    from: from?.text ?? '',
    to: envelope.rcptTo.map(({ address }) => address),
    subject,
    text,
    html: html || '',
    links: [...new Set(text.match(/https?:\/\/[^\s<>"]*[^\s<>".,;:)\]]/g))],
  };
}
