import type { Diagnostics } from './admin';
import { resultsOf, type Result } from './report';
import { isLoopback } from './site';

const { ok, skipped, finding } = resultsOf('mail');

const LATE_SECONDS = 300;

export function checkMail(url: URL, { mail, publicUrl }: Diagnostics): Result[] {
  const results = [checkServer(mail)];
  // A port-forward is nobody's public address.
  if (publicUrl !== null && publicUrl !== url.origin && !isLoopback(url)) {
    results.push(finding(`Links lead to ${publicUrl}.`, `Set PUBLIC_URL to ${url.origin}, if browsers come here.`));
  }
  return results;
}

function checkServer(mail: Diagnostics['mail']): Result {
  if (!mail) return skipped('SMTP_URL is not set, so no mail is sent and only an admin can reset a password.');
  if (mail.problem !== null) {
    const fix = 'Correct SMTP_URL in the Secret techcup-mail and restart identity, or let identity reach that server.';
    return finding(`The mail server cannot be used: ${mail.problem}`, fix);
  }
  if (mail.oldestAgeSeconds > LATE_SECONDS) {
    const fix = "Identity's log has the server's reason. It may not let this login send as MAIL_FROM.";
    return finding(`A mail has waited for ${Math.round(mail.oldestAgeSeconds / 60)} minutes.`, fix);
  }
  return ok('The mail server accepts identity, and no mail is late.');
}
