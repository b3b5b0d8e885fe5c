import type { Context } from '../../core/context';
import { isTrustedOrigin } from '../../http/client';
import { readRefreshCookie, sendGrant } from '../../http/cookies';
import type { Handlers } from '../../http/operations';
import { loginOutcome } from '../../platform/metrics';
import { Refusal } from '../../platform/refusal';
import { logIn } from './login';
import { refresh } from './refresh';

export function signInHandlers(context: Context) {
  const { settings, metrics } = context;
  return {
    async login({ body, response, client }) {
      const grant = await logIn(context, body, client).catch((error: unknown) => {
        metrics.logins.inc({ outcome: loginOutcome(error) });
        throw error;
      });
      metrics.logins.inc({ outcome: 'success' });
      sendGrant(response, settings, grant);
    },

    // A refusal leaves the cookie alone: another tab may just have stored a good one.
    async refresh({ request, response, client }) {
      const fromBrowser = request.headers.origin !== undefined;
      if (fromBrowser && !isTrustedOrigin(request, settings.FRONTEND_URL)) throw new Refusal('origin_not_allowed');
      const token = readRefreshCookie(request);
      if (!token) throw new Refusal('invalid_refresh_token');
      const isAbandoned = () => !request.socket.writable;
      sendGrant(response, settings, await refresh(context, { token, fromBrowser, client, isAbandoned }));
    },
  } satisfies Partial<Handlers>;
}
