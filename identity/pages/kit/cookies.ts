import { parse, serialize } from 'cookie';
import type { Visit } from './page';

type Jar = Pick<Visit, 'context' | 'request' | 'response'>;

/**
 * Lax, as a Strict cookie is missing on arrival from a mail or another site. The prefix keeps the university's other
 * hosts from planting one. With no `maxAge`, in seconds, it ends with the browser.
 */
export function pageCookie(name: string) {
  const nameIn = ({ context }: Jar) => `${context.settings.COOKIE_SECURE ? '__Host-' : ''}techcup_${name}`;
  const set = (jar: Jar, value: string, maxAge?: number): void => {
    const secure = jar.context.settings.COOKIE_SECURE;
    const cookie = serialize(nameIn(jar), value, { httpOnly: true, path: '/', sameSite: 'lax', secure, maxAge });
    jar.response.append('set-cookie', cookie);
  };
  return {
    read: (jar: Jar): string | undefined => parse(jar.request.headers.cookie ?? '')[nameIn(jar)],
    set,
    clear: (jar: Jar): void => set(jar, '', 0),
  };
}
