import { randomBytes } from 'node:crypto';
import { renderToString } from 'preact-render-to-string';
import { pageCookie } from './cookies';
import { csrfTokenOf } from './csrf';
import type { Answer, Visit } from './page';
import { ViewContext, type View } from './view';

const noticeCookie = pageCookie('notice');
const NOTICE_SECONDS = 60;
const NOTICE_CHARACTERS = 400;

/** Scripts go by nonce: 'self' would also trust whatever a sibling serves through the gateway. */
const contentPolicy = ({ context, scriptNonce }: View) =>
  [
    "default-src 'none'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    `script-src 'nonce-${scriptNonce}'`,
    // Browsers hold the redirect after a form to this too, and a sign-in may end at a frontend.
    ["form-action 'self'", ...context.settings.FRONTEND_URL].join(' '),
    "frame-ancestors 'none'",
    "base-uri 'none'",
  ].join('; ');

export function respond(visit: Visit, answer: Answer, extras: Pick<View, 'assetUrl' | 'refusal'>): void {
  const { response, language } = visit;
  if (!answer) return;
  if ('location' in answer) {
    const notice = answer.notice?.slice(0, NOTICE_CHARACTERS);
    if (notice) noticeCookie.set(visit, Buffer.from(notice).toString('base64url'), NOTICE_SECONDS);
    response.status(303).location(answer.location).end();
    return;
  }
  const notice = Buffer.from(noticeCookie.read(visit) ?? '', 'base64url').toString();
  if (notice) noticeCookie.clear(visit);
  const scriptNonce = randomBytes(16).toString('base64');
  const view = { ...visit, ...extras, notice, scriptNonce, csrfToken: csrfTokenOf(visit) };
  const html = renderToString(<ViewContext.Provider value={view}>{answer}</ViewContext.Provider>);
  response.set({ 'content-security-policy': contentPolicy(view), 'content-language': language });
  response.type('html').send(`<!doctype html>${html}`);
}
