import { pipeline } from 'node:stream/promises';
import { listView } from '../../core/accounts/account';
import type { Action } from '../../core/accounts/admins';
import { listUsers, usersAsJson, USERS_BATCH } from '../../core/accounts/search';
import type { Context } from '../../core/context';
import type { Call, Handlers } from '../../http/operations';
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

    async listUsers({ query: { after = -1, limit }, response }) {
      const first = await listUsers(database, { after, limit: limit ?? USERS_BATCH });
      if (limit !== undefined || first.length < USERS_BATCH) response.json(first);
      else await pipeline(usersAsJson(database, first), response.type('json'));
    },
  } satisfies Partial<Handlers>;
}
