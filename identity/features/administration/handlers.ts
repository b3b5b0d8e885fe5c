import { pipeline } from 'node:stream/promises';
import type { Context } from '../../core/context';
import type { Call, Handlers } from '../../http/operations';
import { listView, personView, type Role, type Status } from '../../core/accounts/account';
import { changeRole, changeStatus, endSessionsOfUser, type Action } from './administer';
import { listUsers, usersAsJson, USERS_BATCH } from '../../core/accounts/search';

const actionOf = ({ request, caller, client }: Call): Action => ({
  caller: caller(),
  client,
  userId: String(Number(request.params.id)),
});

export function accountHandlers(context: Context): Handlers {
  const { database } = context;

  function me({ response, caller }: Call): void {
    const user = personView(caller().account);
    response.json({ ...user, user });
  }

  async function setRole(call: Call): Promise<void> {
    const { role } = call.request.body as { role: Role };
    call.response.json(listView(await changeRole(context, { ...actionOf(call), role })));
  }

  return {
    me,
    validate: me,
    changeRole: setRole,
    replaceRole: setRole,

    async changeStatus(call) {
      const status = (call.request.body as { status: string }).status.toUpperCase() as Status;
      call.response.json(listView(await changeStatus(context, { ...actionOf(call), status })));
    },

    async endUserSessions(call) {
      await endSessionsOfUser(context, actionOf(call));
      call.response.status(204).end();
    },

    async listUsers({ request, response }) {
      const { after = -1, limit } = request.query as { after?: number; limit?: number };
      const first = await listUsers(database, { after, limit: limit ?? USERS_BATCH });
      if (limit !== undefined || first.length < USERS_BATCH) response.json(first);
      else await pipeline(usersAsJson(database, first), response.type('json'));
    },
  };
}
