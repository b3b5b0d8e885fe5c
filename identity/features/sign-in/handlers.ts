import type { Context } from '../../core/context';
import { isTrustedOrigin } from '../../http/client';
import { clearJavaCookie, readRefreshCookies, setRefreshCookie } from '../../http/cookies';
import type { Handlers } from '../../http/endpoints';
import { sendSignIn } from '../../http/sign-in';
import { Refusal } from '../../platform/refusal';
import { logIn } from './login';
import { refresh } from './refresh';

export function signInHandlers(context: Context) {
  const { settings } = context;
  return {
    async login(call) {
      sendSignIn(call, settings, await logIn(context, call.body, call.client));
    },

    // A refusal leaves the cookie alone: another tab may just have stored a good one.
    async refresh({ request, response, client }) {
      const fromBrowser = request.headers.origin !== undefined;
      if (fromBrowser && !isTrustedOrigin(request, settings.FRONTEND_URL)) throw new Refusal('origin_not_allowed');
      const tokens = readRefreshCookies(request);
      if (tokens.length === 0) throw new Refusal('invalid_refresh_token');
      const isAbandoned = () => !request.socket.writable;
      const grant = await refresh(context, { tokens, fromBrowser, client, isAbandoned });
      setRefreshCookie(response, settings, grant.refreshToken);
      if (grant.wasJavaToken || tokens.length > 1) clearJavaCookie(response, settings);
      response.json(grant.body);
    },
  } satisfies Partial<Handlers>;
}
