import { pipeline } from 'node:stream/promises';
import { findAccount, listView } from '../../core/accounts/account';
import type { Action } from '../../core/accounts/admins';
import { listUsers, usersAsJson, userView, USERS_BATCH } from '../../core/accounts/search';
import type { Context } from '../../core/context';
import { listSessions, sessionView } from '../../core/sessions/list';
import type { Call, Handlers } from '../../http/endpoints';
import { changeRole, changeStatus, endSessionsOfUser } from './administer';

const actionOf = ({ params, caller, client }: Omit<Call<'endUserSessions'>, 'body'>): Action => ({
  caller,
  client,
  userId: String(params.id),
});

export function userHandlers(context: Context) {
  const { database } = context;

  async function setRole(call: Call<'changeRole'> | Call<'replaceRole'>): Promise<void> {
    call.response.json(listView(await changeRole(context, { ...actionOf(call), role: call.body.role })));
  }

  return {
    changeRole: setRole,
    replaceRole: setRole,

    async changeStatus(call) {
      call.response.json(listView(await changeStatus(context, { ...actionOf(call), status: call.body.status })));
    },

    async endUserSessions(call) {
      await endSessionsOfUser(context, actionOf(call));
      call.response.status(204).end();
    },

    async listUsers({ query: { q, email, role, status, after = -1, limit }, response }) {
      const filters = { q, email, role, status };
      const first = await listUsers(database, { ...filters, after, limit: limit ?? USERS_BATCH });
      if (limit !== undefined || first.length < USERS_BATCH) response.json(first);
      else await pipeline(usersAsJson(database, filters, first), response.type('json'));
    },

    async getUser({ params, response }) {
      response.json(userView(await findAccount(database, String(params.id))));
    },

    async listUserSessions({ params, response, caller }) {
      const { id } = await findAccount(database, String(params.id));
      response.json((await listSessions(context, id)).map((session) => sessionView(session, caller)));
    },
  } satisfies Partial<Handlers>;
}
