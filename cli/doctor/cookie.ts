import { parseSetCookie } from 'cookie';
import { siteOf } from '../../common/site';
import { resultsOf, type Result } from './report';
import { isLoopback, type Reply } from './site';

const { ok, finding } = resultsOf('cookie');

const PROXY = 'Stop the Ingress or load balancer from rewriting or dropping Set-Cookie.';

/** Browsers compare the scheme too. This machine counts as one site, since 127.0.0.1 is as good as localhost to us. */
const browserSite = (url: URL) => `${url.protocol}//${isLoopback(url) ? 'localhost' : siteOf(url.href)}`;

/** Judges the refresh cookie of a real login, as it arrives. */
export function checkCookie(url: URL, { headers }: Pick<Reply, 'headers'>, origins: string[]): Result[] {
  const cookie = headers['set-cookie']
    ?.map((line) => parseSetCookie(line))
    .find(({ name }) => name === 'refresh_token');
  if (!cookie) return [finding('A login sets no refresh cookie.', PROXY)];

  const results: Result[] = [];
  if (!cookie.httpOnly || cookie.path !== '/' || cookie.domain) {
    results.push(finding('The cookie should be HttpOnly, with Path=/ and no Domain.', PROXY));
  }
  if (url.protocol === 'https:' && !cookie.secure) {
    results.push(finding('The cookie is not Secure, so it also travels over plain HTTP.', 'Set `cookieSecure: true`.'));
  }
  const sameSite = String(cookie.sameSite ?? 'lax');
  const elsewhere = origins.filter((origin) => browserSite(new URL(origin)) !== browserSite(url));
  for (const origin of elsewhere) {
    if (sameSite === 'none') {
      results.push(ok(`${origin} is another site, and gets the cookie unless a browser blocks third-party ones.`));
    } else {
      const message = `${origin} is another site, so browsers withhold the SameSite=${sameSite} cookie and every refresh fails.`;
      const fix = `Serve the frontend under ${browserSite(url)}, set \`cookieSameSite: 'None'\`, or take it out of \`origins\`.`;
      results.push(finding(message, fix));
    }
  }
  return results.length > 0 ? results : [ok(`HttpOnly and SameSite=${sameSite}, which suits every origin.`)];
}
