import type { Context } from '../../core/context';
import { sendGrant } from '../../http/cookies';
import type { Handlers } from '../../http/operations';
import { changePassword } from './change';

export function passwordHandlers(context: Context) {
  return {
    async changePassword({ body, response, caller, client }) {
      sendGrant(response, context.settings, await changePassword(context, { ...body, caller, client }));
    },
  } satisfies Partial<Handlers>;
}
