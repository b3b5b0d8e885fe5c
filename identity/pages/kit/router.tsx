import { Router, type ErrorRequestHandler, type Request, type Response } from 'express';
import type { ErrorBody, Language } from '../../../common/errors';
import { roleOf } from '../../core/accounts/account';
import type { Context } from '../../core/context';
import { clientOf, languageOf } from '../../http/client';
import { Refusal } from '../../platform/refusal';
import { ASSETS_PATH, loadAssets } from './assets';
import { pageCookie } from './cookies';
import { checkCsrfToken, checkOrigin } from './csrf';
import { formOf, queryOf, readBody } from './input';
import { address, PATHS, redirect, type Answer, type Fields, type Page, type Visit } from './page';
import { ErrorPage, refuse } from './refusals';
import { respond } from './respond';
import { callerOf } from './session';

const languageCookie = pageCookie('language');
const LANGUAGE_SECONDS = 365 * 24 * 3600;

const HEADERS = {
  // Links hold tokens, so no path may leave as a Referer. With no-referrer, forms would post `Origin: null`.
  'referrer-policy': 'strict-origin',
  'x-frame-options': 'DENY',
  'x-robots-tag': 'noindex',
};

const asLanguage = (text?: string): Language | undefined => (text === 'en' || text === 'es' ? text : undefined);

function startVisit(context: Context, request: Request, response: Response): Visit {
  const jar = { context, request, response };
  const language = asLanguage(languageCookie.read(jar)) ?? languageOf(request);
  const client = { ...clientOf(request, response), language, hosted: true };
  const path = request.originalUrl.replace(/\?.*/s, '');
  response.set(HEADERS);
  return { ...jar, client, language, path, params: request.params as Fields, query: {}, form: {}, caller: undefined };
}

async function answerTo(page: Page, visit: Visit): Promise<{ answer: Answer; refusal?: ErrorBody }> {
  const { request, path, caller } = visit;
  const { lang, ...query } = visit.query;
  const chosen = asLanguage(lang);
  if (chosen && request.method === 'GET') {
    languageCookie.set(visit, chosen, LANGUAGE_SECONDS);
    return { answer: redirect(address(path, query)) };
  }
  if (page.access !== 'anyone') {
    if (!caller) return { answer: redirect(address(PATHS.login, { return_to: address(path, query) })) };
    if (page.access !== 'signed in' && !page.access.includes(roleOf(caller.account))) throw new Refusal('forbidden');
  }
  if (request.method !== 'POST') return { answer: await page.show(visit) };

  visit.form = formOf(request);
  checkCsrfToken(visit);
  const handle = new Map(Object.entries(page.forms ?? {})).get(visit.form._form ?? '');
  if (!handle) throw new Refusal('bad_request');
  try {
    return { answer: await handle(visit) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { refusal: refuse(visit, error), answer: await page.show(visit) };
  }
}

/** Answers every request under /identity, and leaves the others alone. */
export function routePages(context: Context, pages: readonly Page[]): Router {
  const { serve, assetUrl } = loadAssets();
  const router = Router({ caseSensitive: true }).get(`${ASSETS_PATH}/:name`, serve);

  const fail = (visit: Visit, error: unknown) => {
    // The API's handler cuts a response that has begun.
    if (visit.response.headersSent) throw error;
    respond(visit, <ErrorPage {...refuse(visit, error)} />, { assetUrl });
  };
  const visitPage = (page: Page) => async (request: Request, response: Response) => {
    const visit = startVisit(context, request, response);
    response.locals.endpoint = page.path;
    try {
      checkOrigin(visit);
      visit.query = queryOf(request);
      visit.caller = await callerOf(visit);
      const { answer, refusal } = await answerTo(page, visit);
      respond(visit, answer, { assetUrl, refusal });
    } catch (error) {
      fail(visit, error);
    }
  };
  const show = () => Promise.reject(new Refusal('not_found'));
  for (const page of [...pages, { path: `${PATHS.home}{/*rest}`, access: 'anyone', show } as const]) {
    router.route(page.path).get(visitPage(page)).post(readBody, visitPage(page));
  }
  const failEarly: ErrorRequestHandler = (error, request, response, _next) =>
    fail(startVisit(context, request, response), error);
  return router.use(PATHS.home, failEarly);
}
