import express, { type Express, type Router } from 'express';
import { HEADERS } from '../../common/headers';
import type { Context } from '../core/context';
import { Refusal } from '../platform/refusal';
import { warnOfCrossSiteFrontends } from './cross-site';
import { errorHandler } from './errors';
import { routeKeySet } from './key-set';
import { observeRequests } from './observe';
import { routeEndpoints, type Handlers } from './endpoints';
import { secretMatcher } from './secrets';
import { routeSwagger } from './swagger';

export function createApp(context: Context, handlers: Handlers, pages: Router): Express {
  const { settings, log, metrics } = context;
  const isInternalSecret = secretMatcher([settings.INTERNAL_SECRET, ...settings.INTERNAL_EXTRA_SECRETS]);
  const app = express().disable('x-powered-by').disable('etag').enable('case sensitive routing');

  app.use(observeRequests(log, metrics));
  routeSwagger(app);
  routeKeySet(app, context);
  app.use((request, response, next) => {
    response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
    next(isInternalSecret(request.get(HEADERS.internalSecret)) ? undefined : new Refusal('gateway_required'));
  });
  app.use(warnOfCrossSiteFrontends(context));
  routeEndpoints(app, context, handlers);
  app.use(pages);
  app.use((_request, _response, next) => next(new Refusal('not_found')));
  app.use(errorHandler(log));
  return app;
}
