import type { Express } from 'express';
import type { Context } from '../core/context';

/** Well within the notice that a new key gets, even added to a verifier's own ten minutes. */
const MAX_AGE_SECONDS = 60;

export function routeKeySet(app: Express, { signingKeys }: Pick<Context, 'signingKeys'>): void {
  app.get('/.well-known/jwks.json', (_request, response) => {
    response.locals.endpoint = 'keySet';
    response.setHeader('cache-control', `public, max-age=${MAX_AGE_SECONDS}`).json(signingKeys.keySet());
  });
}
