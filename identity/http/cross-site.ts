import type { RequestHandler } from 'express';
import { siteOf } from '../../common/site';
import type { Context } from '../core/context';

/** Such a frontend logs in and is logged out at its first refresh, with nothing to say why. One line for each origin. */
export function warnOfCrossSiteFrontends({ settings, log }: Pick<Context, 'settings' | 'log'>): RequestHandler {
  const unwarned = new Set(settings.COOKIE_SAME_SITE === 'none' ? [] : settings.FRONTEND_URL);
  return (request, _response, next) => {
    const { origin = '', host = '', 'sec-fetch-site': toldByBrowser } = request.headers;
    const isCrossSite = () =>
      toldByBrowser
        ? toldByBrowser === 'cross-site'
        : URL.canParse(`http://${host}`) && siteOf(origin) !== siteOf(`http://${host}`);
    if (unwarned.has(origin) && isCrossSite()) {
      unwarned.delete(origin);
      log.warn(
        { event: 'cross_site_frontend', origin },
        'browsers will not send the refresh cookie from this frontend, as it is on another site: set COOKIE_SAME_SITE=None (cookieSameSite in settings.ts), or serve both from one site',
      );
    }
    next();
  };
}
