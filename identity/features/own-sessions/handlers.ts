import { personView } from '../../core/accounts/account';
import type { Context } from '../../core/context';
import { listSessions, sessionView } from '../../core/sessions/list';
import { clearRefreshCookies } from '../../http/cookies';
import type { Call, Handlers } from '../../http/endpoints';
import { endOwnSession, logOut } from './end';

function me({ response, caller }: Call<'me'> | Call<'validate'>): void {
  const user = personView(caller.account);
  response.json({ ...user, user });
}

export function ownSessionHandlers(context: Context) {
  return {
    me,
    validate: me,

    async logout({ response, caller, client }) {
      await logOut(context, { caller, client });
      clearRefreshCookies(response, context.settings);
      response.status(204).end();
    },

    async listSessions({ response, caller }) {
      response.json((await listSessions(context, caller.account.id)).map((session) => sessionView(session, caller)));
    },

    async endSession({ params, response, caller, client }) {
      await endOwnSession(context, { caller, client, sessionId: params.id });
      response.status(204).end();
    },
  } satisfies Partial<Handlers>;
}
