import { randomBytes } from 'node:crypto';
import { isTrustedOrigin } from '../../http/client';
import { secretMatcher } from '../../http/secrets';
import { Refusal } from '../../platform/refusal';
import { pageCookie } from './cookies';
import type { Visit } from './page';

const cookie = pageCookie('csrf');

const STALE_FORM = {
  en: 'The form is out of date, or cookies are blocked. Open the page again.',
  es: 'El formulario caducó o las cookies están bloqueadas. Abre la página de nuevo.',
};

export function csrfTokenOf(visit: Visit): string {
  const known = cookie.read(visit);
  if (known) return known;
  const token = randomBytes(24).toString('base64url');
  cookie.set(visit, token);
  return token;
}

/** Reading counts too: the gateway's CORS would let a script on a frontend's origin read a page, with its cookies. */
export function checkOrigin({ request, context: { settings } }: Visit): void {
  const own = settings.PUBLIC_URL ? [settings.PUBLIC_URL] : [];
  if (request.headers.origin !== undefined && !isTrustedOrigin(request, own)) throw new Refusal('origin_not_allowed');
}

export function checkCsrfToken(visit: Visit): void {
  const token = cookie.read(visit);
  if (!token || !secretMatcher([token])(visit.form._csrf)) throw new Refusal('forbidden', { hint: STALE_FORM });
}
