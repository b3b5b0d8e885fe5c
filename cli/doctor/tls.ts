import { resultsOf, type Result } from './report';
import { isLoopback, type Reply } from './site';

const { ok, skipped, finding } = resultsOf('tls');

const DAY_MS = 86_400_000;
/** cert-manager renews a 90-day certificate 30 days ahead, so by now that has been failing for a while. */
const WARNING_DAYS = 14;

const RENEW = 'Renew the certificate in the Secret that `ingress.tlsSecret` names, or on your Gateway.';

const FIXES: Record<string, string> = {
  CERT_HAS_EXPIRED: RENEW,
  CERT_NOT_YET_VALID: "Check this machine's clock, and that of whatever issued the certificate.",
  ERR_TLS_CERT_ALTNAME_INVALID: 'Give `ingress.tlsSecret` a certificate for this name, and make it `ingress.host`.',
  UNABLE_TO_VERIFY_LEAF_SIGNATURE: 'Put the whole chain in tls.crt. For a private CA that browsers trust, pass --ca.',
};
const UNTRUSTED =
  'Check that the Secret of `ingress.tlsSecret` exists and holds the chain of a public CA. For a private CA that browsers trust, pass --ca.';

export function checkTls(url: URL, { certificate }: Reply): Result {
  if (!certificate) {
    if (isLoopback(url)) return skipped('Plain HTTP, which browsers accept on this machine.');
    return finding(
      'Passwords and tokens travel unencrypted, and browsers drop a Secure cookie.',
      'Set `ingress.tlsSecret`, and use https.',
    );
  }
  const { fault, expiresAt } = certificate;
  if (fault) return finding(`Browsers refuse the certificate: ${fault}.`, FIXES[fault] ?? UNTRUSTED);
  const until = new Date(expiresAt).toISOString();
  if (expiresAt - Date.now() < WARNING_DAYS * DAY_MS) return finding(`The certificate expires at ${until}.`, RENEW);
  return ok(`The certificate is trusted for ${url.hostname} until ${until}.`);
}
