import type { Context } from '../../core/context';
import { isTrustedOrigin } from '../../http/client';
import type { Handlers } from '../../http/operations';
import { loginOutcome, type Metrics } from '../../platform/metrics';
import { changePassword, type PasswordChange } from '../password/change';
import { Refusal } from '../../platform/refusal';
import type { RegistrationForm } from '../../core/profiles/form';
import { register } from '../registration/register';
import { clearRefreshCookie, readRefreshCookie, sendGrant } from '../../http/cookies';
import { endSession, logOut } from '../../core/sessions/end';
import { listSessions } from '../../core/sessions/list';
import { logIn, type Credentials } from './login';
import { refresh } from './refresh';
import { isSessionId } from '../../core/sessions/tokens';

export function sessionHandlers(context: Context, metrics: Metrics): Handlers {
  const { settings } = context;
  return {
    async register({ request, response, client }) {
      const grant = await register(context, request.body as RegistrationForm, client);
      sendGrant(response.status(201), settings, grant);
    },

    async login({ request, response, client }) {
      const grant = await logIn(context, request.body as Credentials, client).catch((error: unknown) => {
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

    async logout({ response, caller, client }) {
      await logOut(context, { account: caller().account, client });
      clearRefreshCookie(response, settings);
      response.status(204).end();
    },

    async changePassword({ request, response, caller, client }) {
      const change = { ...(request.body as PasswordChange), caller: caller(), client };
      sendGrant(response, settings, await changePassword(context, change));
    },

    async listSessions({ response, caller }) {
      response.json(await listSessions(context, caller()));
    },

    async endSession({ request, response, caller, client }) {
      const { id: userId, email: actor } = caller().account;
      const sessionId = String(request.params.id);
      const event = { action: 'SESSION_REVOKED', actor, details: `Ended session ${sessionId}`, client } as const;
      const ended = isSessionId(sessionId) && (await endSession(context, { userId, sessionId, event }));
      if (!ended) throw new Refusal('session_not_found');
      response.status(204).end();
    },
  };
}
