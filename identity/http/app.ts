import express, { type Express } from 'express';
import { HEADERS } from '../../common/headers';
import type { Context } from '../core/context';
import { Refusal } from '../platform/refusal';
import { errorHandler } from './errors';
import { observeRequests } from './observe';
import { routeOperations, type Handlers } from './operations';
import { secretMatcher } from './secrets';
import { routeSwagger } from './swagger';

export function createApp(context: Context, handlers: Handlers): Express {
  const { settings, log, metrics } = context;
  const isInternalSecret = secretMatcher([settings.INTERNAL_SECRET, ...settings.INTERNAL_EXTRA_SECRETS]);
  const app = express().disable('x-powered-by').disable('etag').enable('case sensitive routing');

  app.use(observeRequests(log, metrics));
  routeSwagger(app);
  app.use((request, response, next) => {
    response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
    next(isInternalSecret(request.get(HEADERS.internalSecret)) ? undefined : new Refusal('gateway_required'));
  });
  routeOperations(app, context, handlers);
  app.use((_request, _response, next) => next(new Refusal('not_found')));
  app.use(errorHandler(log));
  return app;
}
