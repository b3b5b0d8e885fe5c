import type { Mail } from '../received-mail';
import { page, type Pages, type Reply } from './serve';

/** A mail's links open in a tab of their own, and nothing else in it can act. */
const SANDBOX = 'allow-popups allow-popups-to-escape-sandbox';

export const inboxPages =
  (mails: readonly Mail[]): Pages =>
  (path) => {
    if (path === '/') return list(mails.toReversed());
    if (path === '/mails.json') return { type: 'application/json', body: JSON.stringify(mails), policy: 'sandbox' };
    const [, id, html] = /^\/mails\/(\d+)(\/html)?$/.exec(path) ?? [];
    const mail = mails.find((one) => one.id === Number(id));
    if (!mail || !html) return mail && details(mail);
    return { body: `<!doctype html><base target="_blank">${mail.html}`, policy: `img-src data:; sandbox ${SANDBOX}` };
  };

const subjectOf = ({ subject }: Mail) => subject || '(no subject)';

function list(mails: Mail[]): Reply {
  return page(
    'Inbox',
    <>
      <p>
        Every mail that the stack sends ends here, the newest first. None leaves this machine. <a href="/">Refresh</a>
      </p>
      {mails.length === 0 && <p class="card">No mail yet. Register, or ask for a password reset.</p>}
      <ul class="cards">
        {mails.map((mail) => (
          <li class="card">
            <h2>
              <a href={`/mails/${mail.id}`}>{subjectOf(mail)}</a>
            </h2>
            <Summary mail={mail} />
          </li>
        ))}
      </ul>
    </>,
  );
}

function details(mail: Mail): Reply {
  return page(
    subjectOf(mail),
    <>
      <p>
        <a href="/">Back to the inbox</a>
      </p>
      <div class="card">
        <Summary mail={mail} />
      </div>
      {mail.html && (
        <>
          <h2>As HTML</h2>
          <iframe title="The mail as HTML" src={`/mails/${mail.id}/html`} sandbox={SANDBOX} />
        </>
      )}
      <h2>As text</h2>
      <pre class="card">{mail.text}</pre>
    </>,
  );
}

function Summary({ mail: { to, from, receivedAt, links } }: { mail: Mail }) {
  return (
    <>
      <p>
        To <strong>{to.join(', ')}</strong> from {from},{' '}
        <time dateTime={receivedAt.toISOString()}>{receivedAt.toLocaleString('en-GB')}</time>
      </p>
      {links.map((link) => (
        <p>
          <a href={link}>{link}</a>
        </p>
      ))}
    </>
  );
}
