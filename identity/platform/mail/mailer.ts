import { createTransport } from 'nodemailer';
import { isLoopback } from '../../../common/identity-settings';
import type { Settings } from '../../settings';
import { fetchAccessToken } from './oauth';

export interface Mail {
  to: string;
  subject: string;
  text: string;
  html: string;
}

export interface Mailer {
  send(mail: Mail): Promise<void>;
  /** Connects and logs in, and sends nothing. */
  verify(): Promise<void>;
}

/** For each step. nodemailer's own are minutes, during which a silent server would hold up every other mail. */
const TIMEOUT_MS = 10_000;

type MailSettings = Pick<
  Settings,
  'SMTP_URL' | 'MAIL_FROM' | `SMTP_OAUTH_${'TOKEN_URL' | 'CLIENT_ID' | 'CLIENT_SECRET'}`
>;

/** Whether the server has refused this recipient or message for good. Its other refusals are an operator's to mend. */
export function isRefusedForGood(error: unknown): boolean {
  const {
    command,
    responseCode = 0,
    response = '',
  } = error as { command?: string; responseCode?: number; response?: string };
  // 5.7.x is policy, such as a relay that wants a login: it would befall every mail.
  return responseCode >= 550 && (command === 'RCPT TO' || command === 'DATA') && !/\b5\.7\.\d/.test(response);
}

function credentials(url: URL, settings: MailSettings) {
  const [user, pass] = [decodeURIComponent(url.username), decodeURIComponent(url.password)];
  const {
    SMTP_OAUTH_TOKEN_URL: tokenUrl,
    SMTP_OAUTH_CLIENT_ID: clientId,
    SMTP_OAUTH_CLIENT_SECRET: clientSecret,
  } = settings;
  if (!tokenUrl || !clientId || !clientSecret) return user ? { user, pass } : undefined;
  return {
    type: 'OAuth2' as const,
    user: user || /([^<\s]+?)>?$/.exec(settings.MAIL_FROM ?? '')?.[1],
    provisionCallback(
      _user: string,
      _renew: boolean,
      done: (error: Error | null, token?: string, expiresAt?: number) => void,
    ) {
      fetchAccessToken({ tokenUrl, clientId, clientSecret }).then(
        ({ token, expiresAt }) => done(null, token, expiresAt),
        done,
      );
    },
  };
}

export function createMailer(settings: MailSettings): Mailer | undefined {
  if (settings.SMTP_URL === undefined) return undefined;
  const url = new URL(settings.SMTP_URL);
  const secure = url.protocol === 'smtps:';
  const tlsIsOff = url.searchParams.get('tls') === 'off';
  const transport = createTransport({
    host: url.hostname.replace(/^\[|]$/g, ''),
    port: Number(url.port || (secure ? 465 : 587)),
    secure,
    // Without this, whoever is on the path can strip the offer of STARTTLS and read the links.
    requireTLS: !tlsIsOff && !isLoopback(url),
    ignoreTLS: tlsIsOff,
    // Nobody is on the path to loopback, and a local relay's certificate is seldom for that name.
    tls: { rejectUnauthorized: secure || !isLoopback(url) },
    auth: credentials(url, settings),
    dnsTimeout: TIMEOUT_MS,
    connectionTimeout: TIMEOUT_MS,
    greetingTimeout: TIMEOUT_MS,
    socketTimeout: TIMEOUT_MS,
  });
  return {
    async send({ to, ...content }) {
      // As an object: nodemailer reads a string as a list of recipients.
      const headers = { 'Auto-Submitted': 'auto-generated' };
      await transport.sendMail({ ...content, from: settings.MAIL_FROM, to: { name: '', address: to }, headers });
    },
    async verify() {
      await transport.verify();
    },
  };
}
